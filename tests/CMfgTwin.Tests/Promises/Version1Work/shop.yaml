# Invented data.
version: 1
name: stored
start: 2026-03-02T08:00
services: [{ id: saw, provider: east }, { id: painter, provider: west }]
logistics: { routes: [{ from: east, to: west, time: 1, cost: 5 }] }
products:
  - id: part
    steps:
      - { id: cut, options: [{ service: saw, time: [1, 2, 4], cost: 10 }] }
      - { id: paint, options: [{ service: painter, time: 1.5, cost: 4 }] }
orders: [{ id: o, product: part, quantity: 2, due: 2026-03-03T08:00 }]
objectives: [makespan, cost]
disruptions: { outages: [{ service: saw, every: [5, 20], duration: 1 }] }
