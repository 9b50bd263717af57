# A small machine shop to which orders keep coming, for twenty weeks. Its data are invented.
# It has no order book and no plan: each machine takes the work that has waited longest.
# To turn one future into a production log:
#   cmfgtwin simulate scenarios/open-shop.yaml --policy first-come --log log.csv
name: open-shop
units: { time: h }
start: 2026-01-05T00:00
time_zone: Europe/Berlin

calendars:
  - { id: two-shifts, shifts: [{ days: [mon, tue, wed, thu, fri], from: "06:00", to: "22:00" }] }
  - { id: days, shifts: [{ days: [mon, tue, wed, thu, fri], from: "07:00", to: "15:00" }] }

# An operation takes its time × the order's quantity to the power of its lot_exponent.
services:
  - id: saw
    calendar: days
    offers: { sawing: { time: { lognormal: { mean: 0.25, sd: 0.06 } }, lot_exponent: 0.6 } }
  - id: lathe-1
    calendar: two-shifts
    offers: { turning: { time: { lognormal: { mean: 0.85, sd: 0.25 } }, lot_exponent: 0.7 } }
  - id: lathe-2
    calendar: two-shifts
    offers: { turning: { time: { lognormal: { mean: 0.95, sd: 0.3 } }, lot_exponent: 0.7 } }
  - id: mill
    calendar: two-shifts
    offers: { milling: { time: { lognormal: { mean: 0.7, sd: 0.2 } }, lot_exponent: 0.7 } }
  - id: grinder
    calendar: days
    offers: { grinding: { time: { lognormal: { mean: 0.6, sd: 0.15 } }, lot_exponent: 0.7 } }
  - id: bench
    calendar: days
    offers: { packing: { time: { lognormal: { mean: 0.3, sd: 0.08 } }, lot_exponent: 0.5 } }

products:
  - id: shaft
    steps:
      - { id: saw, needs: sawing }
      - { id: turn, needs: turning }
      - id: finish                  # Six shafts in ten are ground.
        one_of:
          - { chance: 0.6, steps: [{ id: grind, needs: grinding }] }
          - { chance: 0.4, steps: [] }
      - { id: pack, needs: packing }
  - id: flange
    steps:
      - { id: saw, needs: sawing }
      - { id: turn, needs: turning }
      - { id: mill, needs: milling }
      - { id: pack, needs: packing }
  - id: bracket
    steps:
      - { id: saw, needs: sawing }
      - { id: mill, needs: milling }
      - { id: pack, needs: packing }

# Parts lie about between two steps: for papers, a fork-lift, or somebody's decision.
wait_between: { lognormal: { mean: 16, sd: 20 } }

disruptions:
  arrivals:
    - id: order
      every: { exponential: { mean: 11 } }
      until: 2026-05-25T00:00
      products: { shaft: 3, flange: 2, bracket: 1 }
      quantity: { empirical: [5, 10, 10, 20, 20, 25, 40, 50, 80] }
      due_in: [240, 400]
  outages:
    - { service: mill, every: { exponential: { mean: 500 } }, duration: [2, 4, 12] }

objectives: [flow_time]
study: { policies: [first-come] }
