# A small pump maker: it turns and hardens shafts, machines and paints housings, and assembles both. All data are invented.
version: 1
name: pump-works
units: { time: h, money: EUR }
start: 2026-03-02T06:00
time_zone: Europe/Berlin
plan_on: mean
conventions: { setups_just_in_time: true, due_at_end_of_day: true }

calendars:
  - { id: early, shifts: [{ days: mon-fri, from: "06:00", to: "14:00" }] }
  - { id: late, shifts: [{ days: mon-fri, from: "14:00", to: "22:00" }] }

services:
  - id: saw
    calendar: [early, late]
  - id: lathe
    calendar: [early, late]
    setups: [{ time: [0.5, 0.75, 1.25], cost: 45 }]
  - id: grinder
    calendar: [early, late]
  - id: mill-1
    calendar: [early, late]
    offers: { milling: { time: [0.25, 0.3, 0.38], cost: 21 } }
  - id: mill-2
    calendar: [early, late]
    offers: { milling: { time: [0.32, 0.36, 0.45], cost: 16 } }
  - { id: furnace, batch: 120 } # In kg. It runs unattended, also at night.
  - { id: booth, calendar: [early, late] }
  - { id: oven, batch: 40 } # In hooks.
  - { id: bench, calendar: [early, late], capacity: 2 }
  - { id: test-rig, calendar: [early, late] }

  # People and tools. Only a setter may change the lathe over, and grinding and the final inspection share a gauge.
  - { id: anna, calendar: early, offers: { setting: {}, fitting: {} } }
  - { id: ben, calendar: late, offers: { setting: {}, fitting: {} } }
  - { id: carla, calendar: early, offers: { fitting: {} } }
  - gauge

materials:
  - { id: bar, stock: 30, lead_time: [48, 54, 80] } # In m.
  - id: casting
    stock: 40
    receipts: [{ at: [2026-03-03T06:00, 2026-03-03T10:00, 2026-03-04T10:00], quantity: 50 }]
  - { id: seal-kit, stock: 100 }
  - { id: shaft, stock: 10 } # Finished shafts. What the pumps need beyond these is made.

wait_between: 0.25 # The forklift.

products:
  - id: shaft
    steps:
      - { id: cut, uses: { bar: 0.35 }, options: [{ service: saw, rate: 30, cost: 1.5 }] }
      - id: turn
        family: shaft
        options: [{ service: lathe, time: [0.11, 0.125, 0.16], cost: 8, with: [{ needs: setting, during: setup }] }]
      - id: harden
        size: 2.5
        wait: [1.5, 2, 3] # They cool.
        options: [{ service: furnace, time: 0, fixed_time: 6, cost: 3 }]
      - { id: grind, options: [{ service: grinder, time: [0.07, 0.08, 0.11], cost: 6, with: [gauge] }] }

  - id: sleeve
    steps:
      - { id: cut, uses: { bar: 0.1 }, overlap: 0.25, options: [{ service: saw, rate: 30, cost: 1.5 }] }
      - id: turn
        family: sleeve
        options: [{ service: lathe, time: [0.05, 0.06, 0.08], cost: 4, with: [{ needs: setting, during: setup }] }]
      - { id: harden, size: 0.5, options: [{ service: furnace, time: 0, fixed_time: 5, cost: 1 }] }

  - id: pump
    steps:
      - { id: mill, needs: milling, uses: { casting: 1 } }
      - id: paint
        wait: [0.4, 0.5, 0.75] # The solvent flashes off.
        max_wait: 4 # After that the paint no longer cures well.
        options: [{ service: booth, time: [0.05, 0.06, 0.08], fixed_time: 0.5, cost: 5 }]
      - { id: cure, options: [{ service: oven, time: 0, fixed_time: 3, cost: 2 }] }
      - id: assemble
        uses: { shaft: 1, seal-kit: 1 }
        overlap: 0.3 # The first pumps are tested while the others are built.
        options: [{ service: bench, time: [0.35, 0.4, 0.5], cost: 24, with: [{ needs: fitting }] }]
      - { id: test, options: [{ service: test-rig, time: [0.18, 0.2, 0.25], cost: 9 }] }

orders:
  - { id: P1, product: pump, quantity: 10, due: 2026-03-02T22:00, weight: 2 }
  - { id: P2, product: pump, quantity: 16, due: 2026-03-03 }
  - { id: P3, product: pump, quantity: 12, due: 2026-03-04 }
  - { id: P4, product: pump, quantity: 20, due: 2026-03-05 }
  - { id: P5, product: pump, quantity: 14, due: 2026-03-05 }
  - { id: S1, product: sleeve, quantity: 60, due: 2026-03-03 }
  - { id: S2, product: shaft, quantity: 24, due: 2026-03-06 }
  - id: crate # P4 and P5 go to one customer, whose inspector comes on Thursday.
    after: [P4, P5]
    due: 2026-03-06T12:00
    steps:
      - { id: accept, release: 2026-03-05T08:00, options: [{ service: test-rig, time: 2, cost: 120, with: [gauge] }] }
      - { id: pack, options: [{ service: carla, time: [2, 3], cost: 90 }] }

objectives: [tardiness, flow_time]
preference: { weights: { tardiness: 0.7, flow_time: 0.3 } }

disruptions:
  outages:
    - { service: lathe, every_busy: { exponential: { mean: 40 } }, duration: [1, 2, 5] }
    - { service: oven, every: { exponential: { mean: 150 } }, duration: [2, 6] }

study: { replications: 200 }
