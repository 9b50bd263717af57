apiVersion: 1
providers:
  - name: CMfgTwin
    folder: CMfgTwin
    type: file
    options:
      path: /etc/cmfgtwin/dashboards
