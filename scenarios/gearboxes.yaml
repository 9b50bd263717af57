# A gearbox maker and seven partner firms. All firms, times and prices are invented.
# Service times are hours per piece: [low, most likely, high]. Prices are per piece, trips per load.
version: 1
name: gearboxes
units: { time: h, money: EUR }

services:
  - { id: north-mill-1, provider: north, offers: { milling: { time: [2.6, 3, 4], cost: 210, quality: 0.98 } } }
  - { id: north-mill-2, provider: north, offers: { milling: { time: [3.4, 4, 5.5], cost: 170, quality: 0.96 } } }
  - { id: north-lathe, provider: north, offers: { turning: { time: [1.7, 2, 2.8], cost: 115, quality: 0.97 } } }
  - { id: river-mill, provider: river, offers: { milling: { time: [2, 2.4, 3], cost: 275, quality: 0.99 } } }
  - { id: river-hobber, provider: river, offers: { hobbing: { time: [2.1, 2.5, 3.2], cost: 235, quality: 0.99 } } }
  - { id: south-lathe-1, provider: south, offers: { turning: { time: [1.2, 1.5, 2], cost: 130, quality: 0.98 } } }
  - { id: south-lathe-2, provider: south, offers: { turning: { time: [2, 2.5, 3.5], cost: 85, quality: 0.95 } } }
  - { id: south-grinder, provider: south, offers: { grinding: { time: [1.2, 1.5, 2.1], cost: 105, quality: 0.97 } } }
  - { id: valley-hobber-1, provider: valley, offers: { hobbing: { time: [2.6, 3, 4], cost: 190, quality: 0.98 } } }
  - { id: valley-hobber-2, provider: valley, offers: { hobbing: { time: [3.5, 4, 5.6], cost: 150, quality: 0.95 } } }
  - { id: valley-grinder, provider: valley, offers: { grinding: { time: [1.6, 2, 2.8], cost: 85, quality: 0.96 } } }
  - { id: ember-furnace, provider: ember, offers: { hardening: { time: [1.4, 1.7], cost: 70, quality: 0.97 } } }
  - { id: quench-furnace, provider: quench, offers: { hardening: { time: [1, 1.2], cost: 100, quality: 0.99 } } }
  - { id: quench-grinder, provider: quench, offers: { grinding: { time: [1, 1.2, 1.6], cost: 135, quality: 0.99 } } }
  - { id: harbour-line, provider: harbour, offers: { assembly: { time: [2, 2.5, 3.6], cost: 140, quality: 0.97 } } }
  - { id: works-line, provider: works, offers: { assembly: { time: [1.7, 2, 2.7], cost: 160, quality: 0.99 } } }
  - { id: works-rig, provider: works, offers: { testing: { time: [0.6, 0.75, 1.2], cost: 55 } } }

logistics:
  origin: steel-depot
  destination: works
  default: { time: [4, 5, 8], cost: 180 }
  routes:
    - { from: steel-depot, to: north, time: [1.5, 2, 3], cost: 70 }
    - { from: steel-depot, to: river, time: [2, 3, 4], cost: 90 }
    - { from: steel-depot, to: south, time: [2, 3, 4], cost: 90 }
    - { from: steel-depot, to: valley, time: [3, 4, 6], cost: 120 }
    - { from: north, to: works, time: [2, 3, 4], cost: 100 }
    - { from: river, to: works, time: [1, 1.5, 2.5], cost: 60 }
    - { from: river, to: quench, time: [1, 1.5, 2.5], cost: 60 }
    - { from: south, to: quench, time: [2, 2.5, 4], cost: 90 }
    - { from: south, to: harbour, time: [1, 1.5, 2.5], cost: 60 }
    - { from: south, to: ember, time: [2, 3, 4], cost: 100 }
    - { from: valley, to: ember, time: [1, 1.5, 2], cost: 50 }
    - { from: valley, to: works, time: [3, 4, 6], cost: 130 }
    - { from: quench, to: works, time: [1.5, 2, 3], cost: 80 }
    - { from: harbour, to: works, time: [1.5, 2, 3], cost: 80 }

products:
  - id: gearbox                       # three branches meet at the assembly
    steps:
      - { id: housing, needs: milling }
      - { id: shaft, after: [], needs: turning }
      - { id: gears, after: [], needs: hobbing }
      - { id: harden, needs: hardening }
      - { id: grind, needs: grinding }
      - { id: assemble, after: [housing, shaft, grind], needs: assembly }
      - { id: test, needs: testing }
  - id: coupling
    steps:
      - { id: hub, needs: turning }
      - { id: flange, after: [], needs: milling }
      - { id: assemble, after: [hub, flange], needs: assembly }
  - id: pinion                        # a spare part
    steps:
      - { id: blank, needs: turning }
      - { id: teeth, needs: hobbing }
      - { id: harden, needs: hardening }
      - { id: grind, needs: grinding }

orders:
  - { id: A1, product: gearbox, quantity: 2, due: 40, late_cost: 60 }
  - { id: A2, product: gearbox, quantity: 3, due: 56, late_cost: 60 }
  - { id: A3, product: gearbox, quantity: 2, due: 56, late_cost: 40 }
  - { id: A4, product: gearbox, quantity: 4, due: 72, late_cost: 80, min_quality: 0.975 }
  - { id: A5, product: gearbox, quantity: 3, due: 80, late_cost: 40 }
  - { id: A6, product: gearbox, quantity: 5, release: 8, due: 96, late_cost: 80 }
  - { id: A7, product: gearbox, quantity: 2, release: 16, due: 80, late_cost: 40 }
  - { id: A8, product: gearbox, quantity: 4, release: 24, due: 104, late_cost: 60 }
  - { id: A9, product: gearbox, quantity: 3, release: 40, due: 112, late_cost: 40, deadline: 144 }
  - { id: C1, product: coupling, quantity: 4, due: 40, late_cost: 25 }
  - { id: C2, product: coupling, quantity: 3, due: 48, late_cost: 25 }
  - { id: C3, product: coupling, quantity: 6, release: 8, due: 80, late_cost: 30 }
  - { id: C4, product: coupling, quantity: 4, release: 24, due: 88, late_cost: 25 }
  - { id: C5, product: coupling, quantity: 3, release: 48, due: 104, late_cost: 25 }
  - { id: P1, product: pinion, quantity: 2, due: 48, late_cost: 20 }
  - { id: P2, product: pinion, quantity: 3, due: 72, late_cost: 20 }
  - { id: P3, product: pinion, quantity: 4, release: 8, due: 96, late_cost: 30, budget: 3200 }
  - { id: P4, product: pinion, quantity: 2, release: 24, due: 96, late_cost: 20 }
  - { id: P5, product: pinion, quantity: 3, release: 32, due: 112, late_cost: 20 }
  - { id: P6, product: pinion, quantity: 2, release: 48, due: 112, late_cost: 20 }

objectives: [makespan, cost]
preference: { weights: { makespan: 0.35, cost: 0.5, changes: 0.15 } }

disruptions:
  urgent_orders:
    - { id: rush, every: { exponential: { mean: 30 } }, until: 72, product: pinion, quantity: 2, due_in: 36, late_cost: 100 }
  outages:
    - { service: north-mill-1, every: { exponential: { mean: 150 } }, duration: [4, 8, 24] }
    - { service: valley-hobber-1, every: { exponential: { mean: 120 } }, duration: [6, 12, 30] }
    - { service: ember-furnace, every: { weibull: { shape: 1.5, scale: 160 } }, duration: [8, 20], interrupted: restart }

study: { replications: 1000, seed: 1, policies: [keep, reschedule] }
