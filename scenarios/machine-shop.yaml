# A two-shift machine shop on a Tuesday morning, with a heat treater and a plater nearby. All data are invented.
version: 1
name: machine-shop
units: { time: h, money: EUR }
start: 2026-03-23T06:00
time_zone: Europe/Berlin
conventions: { setups_just_in_time: true }

calendars:
  - id: two-shifts
    shifts:
      - { days: mon-fri, from: "06:00", to: "14:00" }
      - { days: mon-fri, from: "14:00", to: "22:00" }
    closed: [2026-04-03, 2026-04-06]
  - id: office-hours
    shifts: [{ days: mon-fri, from: "07:00", to: "16:00" }]
    closed: [2026-04-03, 2026-04-06]
  - id: nights
    shifts: [{ days: sun-thu, from: "20:00", to: "06:00" }]

providers:
  - { id: shop, position: [0, 0], correlation: 0.3 }
  - { id: hardener, position: [18, 24] }
  - { id: plater, position: [-12, 16] }

logistics: { origin: shop, destination: shop, speed: 30, cost_per_distance: 1.5 }

services:
  - id: saw
    provider: shop
    calendar: two-shifts
    offers: { sawing: { time: [0.02, 0.025, 0.04], cost: 1.2, fixed_time: 0.25 } }
  - id: lathe-1
    provider: shop
    calendar: two-shifts
    setups: &jaws
      - { time: [0.5, 0.75, 1.25], cost: 45 }
      - { from: steel, to: aluminium, time: [1, 1.5, 2.5], cost: 90 }
    offers: { turning: { time: [0.11, 0.125, 0.17], cost: 8, quality: 0.96 } }
  - id: lathe-2
    provider: shop
    calendar: two-shifts
    setups: *jaws
    offers: { turning: { time: [0.14, 0.15, 0.2], cost: 6.5, quality: 0.92 } }
  - id: mill
    provider: shop
    calendar: two-shifts
    capacity: 2
    maintenance: [{ from: 2026-03-26T06:00, to: 2026-03-26T10:00 }]
    offers: { milling: { time: [0.18, 0.2, 0.28], cost: 13, fixed_time: 0.5, fixed_cost: 30 } }
  - id: grinder
    provider: shop
    calendar: two-shifts
    offers: { grinding: { time: [0.07, 0.08, 0.12], cost: 6, quality: 0.9 } }
  - id: bench
    provider: shop
    calendar: office-hours
    capacity: 2
    offers:
      inspection: { time: [0.02, 0.03], cost: 1.5, fixed_time: 0.25 }
      straightening: { time: [0.04, 0.08], cost: 3 }
      assembly: { time: [0.09, 0.1, 0.14], cost: 5 }
  - id: furnace
    provider: hardener
    calendar: nights
    offers: { hardening: { time: [0.01, 0.02], cost: 2, fixed_time: 4, fixed_cost: 160 } }
  - id: bath
    provider: plater
    calendar: office-hours
    offers: { anodising: { time: [0.02, 0.025, 0.04], cost: 2.5, fixed_time: 1 } }

products:
  - id: shaft
    steps:
      - { id: saw, needs: sawing }
      - { id: turn, needs: turning, family: steel, rework: true }
      - { id: harden, needs: hardening, split: false }
      - id: warped
        one_of:
          - { chance: 0.8, steps: [] }
          - { chance: 0.2, steps: [{ id: straighten, needs: straightening }] }
      - { id: grind, needs: grinding, repeat: 2 }
      - { id: inspect, needs: inspection }
  - id: flange
    steps:
      - { id: saw, needs: sawing }
      - id: shape
        one_of:
          - { id: milled, steps: [{ id: mill, needs: milling }] }
          - id: turned
            steps:
              - { id: turn, needs: turning, family: aluminium }
              - { id: face, needs: grinding }
      - { id: anodise, needs: anodising, split: false }
  - id: valve
    steps:
      - { id: body, needs: milling }
      - { id: stem, after: [], needs: turning, family: brass }
      - { id: assemble, after: [body, stem], needs: assembly }
      - { id: inspect, needs: inspection }

orders:
  - { id: S1, product: shaft, quantity: 30, due: 2026-03-26T16:00, late_cost: 12 }
  - { id: S2, product: shaft, quantity: 40, due: 2026-03-30T16:00, late_cost: 12 }
  - { id: S3, product: shaft, quantity: 24, release: 2026-03-25T06:00, due: 2026-03-31T16:00, late_cost: 12 }
  - { id: F1, product: flange, quantity: 50, due: 2026-03-25T17:00, late_cost: 8 }
  - { id: F2, product: flange, quantity: 35, due: 2026-03-27T12:00, late_cost: 8 }
  - { id: F3, product: flange, quantity: 60, release: 2026-03-25T06:00, due: 2026-03-30T17:00, late_cost: 8 }
  - { id: V1, product: valve, quantity: 40, due: 2026-03-25T16:00, late_cost: 20 }
  - { id: V2, product: valve, quantity: 55, due: 2026-03-27T16:00, late_cost: 20 }
  - { id: V3, product: valve, quantity: 45, release: 2026-03-26T06:00, due: 2026-03-31T12:00, late_cost: 20 }

state:
  now: 2026-03-24T08:00
  finished:
    - { order: S1, step: saw, service: saw, start: 2026-03-23T18:00, end: 2026-03-23T19:00 }
    - { order: F1, step: saw, service: saw, start: 2026-03-23T19:00, end: 2026-03-23T20:30 }
  running:
    - { order: S1, step: turn, service: lathe-1, start: 2026-03-24T06:00 }
    - { order: F1, step: mill, service: mill, start: 2026-03-23T20:30 }
  down: [{ service: grinder, since: 2026-03-24T07:00, duration: [3, 9] }]

# The customer comes to see the final test.
pins: [{ order: V2, step: inspect, start: 2026-03-27T13:00 }]

objectives: [cost, flow_time]
preference: { weights: { cost: 0.4, flow_time: 0.6 } }

disruptions:
  urgent_orders: [{ id: rush, every: { exponential: { mean: 90 } }, until: 2026-03-27T16:00, product: valve, quantity: 12, due_in: 48, late_cost: 30 }]
  outages:
    - { service: lathe-1, every_busy: { weibull: { shape: 1.5, scale: 35 } }, duration: [1, 2, 8] }
    - { service: mill, units: 1, every: { exponential: { mean: 120 } }, duration: [4, 16] }
  late_material: [{ order: F3, chance: 0.3, delay: [8, 30] }]
  due_changes: [{ order: S2, at: 2026-03-25T10:00, due: 2026-03-27T16:00 }]

study: { replications: 300, policies: [keep, repair, reschedule, earliest-due], frozen_horizon: 2, change_cost: 15 }
