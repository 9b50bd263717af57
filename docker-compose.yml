# InfluxDB and Grafana for watching runs. Copy .env.example to .env and fill it in first.
services:
  influxdb:
    image: influxdb:2.9.1
    restart: unless-stopped
    ports: ["127.0.0.1:8086:8086"]
    volumes:
      - influxdb-data:/var/lib/influxdb2
      - influxdb-config:/etc/influxdb2
    environment:
      DOCKER_INFLUXDB_INIT_MODE: setup
      DOCKER_INFLUXDB_INIT_USERNAME: admin
      DOCKER_INFLUXDB_INIT_PASSWORD: ${INFLUX_PASSWORD:?copy .env.example to .env and set it}
      DOCKER_INFLUXDB_INIT_ADMIN_TOKEN: ${INFLUX_TOKEN:?copy .env.example to .env and set it}
      DOCKER_INFLUXDB_INIT_ORG: cmfgtwin
      DOCKER_INFLUXDB_INIT_BUCKET: cmfgtwin
      INFLUXD_REPORTING_DISABLED: "true"
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://localhost:8086/ping"]
      interval: 5s
      timeout: 3s
      retries: 24

  grafana:
    image: grafana/grafana:13.3.1
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    depends_on:
      influxdb: { condition: service_healthy }
    volumes:
      - grafana-data:/var/lib/grafana
      - ./dashboards/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./dashboards/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./dashboards:/etc/cmfgtwin/dashboards:ro
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?copy .env.example to .env and set it}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      INFLUX_TOKEN: ${INFLUX_TOKEN:?copy .env.example to .env and set it}
    healthcheck:
      test: [CMD, wget, --quiet, --spider, "http://localhost:3000/api/health"]
      interval: 5s
      timeout: 3s
      retries: 24

  # docker compose --profile demo up
  demo:
    profiles: [demo]
    build: .
    command: [run, /app/scenarios/gearboxes.yaml]
    depends_on:
      influxdb: { condition: service_healthy }
    environment:
      INFLUX_HOST: http://influxdb:8086
      INFLUX_TOKEN: ${INFLUX_TOKEN:?copy .env.example to .env and set it}

  # docker compose --profile cluster up --scale worker=4 nats worker
  nats:
    profiles: [cluster]
    image: nats:2.10
    restart: unless-stopped
    command: [--jetstream, --store_dir, /data, --auth, "${NATS_TOKEN:?copy .env.example to .env and set it}"]
    ports: ["127.0.0.1:4222:4222"]
    volumes:
      - nats-data:/data

  worker:
    profiles: [cluster]
    build: .
    restart: unless-stopped
    command: [worker]
    depends_on: [nats]
    environment:
      NATS_URL: nats://nats:4222
      NATS_TOKEN: ${NATS_TOKEN:?copy .env.example to .env and set it}

volumes:
  nats-data:
  influxdb-data:
  influxdb-config:
  grafana-data:
