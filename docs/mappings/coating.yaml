# Reads the export of a film coating plant. The folder coating-export holds its tables.
# The date of planning and the shifts are invented.
start: 2025-10-27T06:00
conventions: { due_at_end_of_day: true }
calendars: [{ id: two-shifts, shifts: [{ days: mon-sat, from: "06:00", to: "22:00" }] }]
objectives: [tardiness]

tables:
  services: { values: { calendar: two-shifts } }
  orders:
    file: coating-export/order_data.csv
    columns: { id: pono, product: gitemno, quantity: fabric_length, due: duedate, attributes.width: width }
    units: { due: date }
  routes:
    file: coating-export/operation_sequence.csv
    join:
      - { file: coating-export/linespeed.csv, on: [gitemno, proccode] }
      - { file: coating-export/aging_data.csv, on: [gitemno, proccode] }
      - { file: coating-export/yield_data.csv, on: [gitemno, proccode] }
    columns:
      { product: gitemno, step: proccode, sequence: procseq, family: procgbn,
        service: machineno, rate: linespeed, wait: aging_time, yield: yield }
    units: { rate: m/min, wait: h, yield: "%" }
  setups:
    - file: coating-export/operation_delay.csv
      columns: { from: prev_procgbn, to: next_procgbn, time: type_change_time }
    - file: coating-export/width_change.csv
      columns: { service: machineno, time: long_to_short }
      values: { attribute: width, direction: down }
    - file: coating-export/width_change.csv
      columns: { service: machineno, time: short_to_long }
      values: { attribute: width, direction: up }
