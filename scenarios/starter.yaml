# A small shop to start from. Its data are invented: change them to yours.
# Run it with `cmfgtwin run` and this file's name; `cmfgtwin check` lists what is wrong with it.
version: 1
name: brackets
units: { time: h, money: EUR }
start: 2026-03-02T06:00 # Time 0. With it, times may be dates.

# Rules that shops read in different ways. Each is false where it is left out.
conventions:
  due_at_end_of_day: true # An order that is due on a day, without a time, is on time all that day.
  ranges_include_last_day: true # Maintenance from the 3rd to the 4th is two days.
  closed_days_remove_shifts: true # A closed day has no shifts, and the night shift before it is worked to its end.
  setups_just_in_time: true # A machine is not set up long before the step that needs it.
  outages_spare_paused_work: true # An outage does not spoil work that stands still, as it does overnight.

calendars:
  - { id: two-shifts, shifts: [{ days: mon-fri, from: "06:00", to: "22:00" }] }

# Machines, teams or suppliers. Parts move within a provider in no time.
services:
  - { id: laser, provider: plant, calendar: two-shifts }
  - { id: press, provider: plant, calendar: two-shifts }
  - { id: saw, provider: partner, calendar: two-shifts }
  - { id: paint-shop, provider: partner, calendar: two-shifts, capacity: 2 }

logistics:
  routes: [{ from: plant, to: partner, time: [1, 2], cost: 40 }]

# Steps follow each other, and each lists who can do it. Times and costs are for one piece:
# a number, [least, most], or [least, likeliest, most].
products:
  - id: bracket
    steps:
      - id: cut
        options:
          - { service: laser, time: [0.08, 0.1, 0.15], cost: 6 }
          - { service: saw, time: [0.15, 0.2, 0.3], cost: 3 }
      - { id: bend, options: [{ service: press, time: [0.04, 0.05, 0.08], cost: 2 }] }
      - { id: paint, options: [{ service: paint-shop, time: 0.06, cost: 1.5 }] }
  - id: plate
    steps:
      - id: cut
        options:
          - { service: laser, time: [0.1, 0.12, 0.2], cost: 8 }
          - { service: saw, time: [0.2, 0.25, 0.4], cost: 4 }
      - { id: paint, options: [{ service: paint-shop, time: 0.1, cost: 2.5 }] }

# A late_cost is the price of each hour past the due date.
orders:
  - { id: A1, product: bracket, quantity: 40, due: 2026-03-03T09:00, late_cost: 30 }
  - { id: A2, product: plate, quantity: 25, due: 2026-03-03T13:00, late_cost: 20 }
  - { id: A3, product: bracket, quantity: 60, due: 2026-03-03T14:00, late_cost: 30 }
  - { id: A4, product: plate, quantity: 50, release: 2026-03-02T12:00, due: 2026-03-03T18:00, late_cost: 20 }

objectives: [makespan, cost]

# The laser fails about every 40 hours, and a rush order comes on the first afternoon.
disruptions:
  outages: [{ service: laser, every: { exponential: { mean: 40 } }, duration: [1, 2, 6] }]
  urgent_orders: [{ id: rush, product: plate, quantity: 10, at: 2026-03-02T14:00, due_in: 8, late_cost: 50 }]
