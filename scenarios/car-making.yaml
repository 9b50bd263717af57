# Five cars of one type, with seven candidates for each of six steps, after the case of the NSGA-III paper.
# Its resource data are not published: all times, costs, ratings and limits here are invented. The matrix is the paper's.
version: 1
name: car-making
units: { time: h, money: CNY }

services:
  - { id: wheels-1, offers: { wheels: { time: 7.2, cost: 900, quality: 0.86, reliability: 0.70 } } }
  - { id: wheels-2, offers: { wheels: { time: 8.2, cost: 820, quality: 0.89, reliability: 0.82 } } }
  - { id: wheels-3, offers: { wheels: { time: 5.8, cost: 970, quality: 0.91, reliability: 0.70 } } }
  - { id: wheels-4, offers: { wheels: { time: 7.6, cost: 950, quality: 0.96, reliability: 0.74 } } }
  - { id: wheels-5, offers: { wheels: { time: 8.6, cost: 970, quality: 0.98, reliability: 0.79 } } }
  - { id: wheels-6, offers: { wheels: { time: 10.3, cost: 730, quality: 0.85, reliability: 0.76 } } }
  - { id: wheels-7, offers: { wheels: { time: 6.3, cost: 900, quality: 0.86, reliability: 0.90 } } }
  - { id: couplers-1, offers: { couplers: { time: 4.9, cost: 570, quality: 0.93, reliability: 0.78 } } }
  - { id: couplers-2, offers: { couplers: { time: 6.2, cost: 420, quality: 0.85, reliability: 0.74 } } }
  - { id: couplers-3, offers: { couplers: { time: 6.6, cost: 460, quality: 0.90, reliability: 0.84 } } }
  - { id: couplers-4, offers: { couplers: { time: 5.8, cost: 510, quality: 0.88, reliability: 0.87 } } }
  - { id: couplers-5, offers: { couplers: { time: 5.1, cost: 550, quality: 0.93, reliability: 0.92 } } }
  - { id: couplers-6, offers: { couplers: { time: 6.8, cost: 470, quality: 0.88, reliability: 0.71 } } }
  - { id: couplers-7, offers: { couplers: { time: 5.7, cost: 520, quality: 0.95, reliability: 0.81 } } }
  - { id: body-1, offers: { body: { time: 10.1, cost: 3160, quality: 0.94, reliability: 0.83 } } }
  - { id: body-2, offers: { body: { time: 17.2, cost: 2280, quality: 0.89, reliability: 0.84 } } }
  - { id: body-3, offers: { body: { time: 14.7, cost: 2640, quality: 0.91, reliability: 0.94 } } }
  - { id: body-4, offers: { body: { time: 13.8, cost: 2600, quality: 0.94, reliability: 0.87 } } }
  - { id: body-5, offers: { body: { time: 15.2, cost: 2890, quality: 0.99, reliability: 0.76 } } }
  - { id: body-6, offers: { body: { time: 13.0, cost: 2660, quality: 0.94, reliability: 0.80 } } }
  - { id: body-7, offers: { body: { time: 11.2, cost: 2520, quality: 0.86, reliability: 0.89 } } }
  - { id: assembly-1, offers: { assembly: { time: 7.8, cost: 1570, quality: 0.88, reliability: 0.92 } } }
  - { id: assembly-2, offers: { assembly: { time: 7.5, cost: 1690, quality: 0.91, reliability: 0.92 } } }
  - { id: assembly-3, offers: { assembly: { time: 11.9, cost: 1450, quality: 0.97, reliability: 0.79 } } }
  - { id: assembly-4, offers: { assembly: { time: 9.2, cost: 1790, quality: 0.97, reliability: 0.72 } } }
  - { id: assembly-5, offers: { assembly: { time: 8.1, cost: 1520, quality: 0.87, reliability: 0.81 } } }
  - { id: assembly-6, offers: { assembly: { time: 10.5, cost: 1300, quality: 0.88, reliability: 0.79 } } }
  - { id: assembly-7, offers: { assembly: { time: 9.2, cost: 1670, quality: 0.92, reliability: 0.87 } } }
  - { id: painting-1, offers: { painting: { time: 7.1, cost: 840, quality: 0.93, reliability: 0.69 } } }
  - { id: painting-2, offers: { painting: { time: 8.7, cost: 800, quality: 0.96, reliability: 0.90 } } }
  - { id: painting-3, offers: { painting: { time: 6.5, cost: 780, quality: 0.90, reliability: 0.85 } } }
  - { id: painting-4, offers: { painting: { time: 5.2, cost: 810, quality: 0.85, reliability: 0.72 } } }
  - { id: painting-5, offers: { painting: { time: 6.3, cost: 720, quality: 0.85, reliability: 0.72 } } }
  - { id: painting-6, offers: { painting: { time: 5.3, cost: 830, quality: 0.89, reliability: 0.92 } } }
  - { id: painting-7, offers: { painting: { time: 7.5, cost: 690, quality: 0.86, reliability: 0.77 } } }
  - { id: testing-1, offers: { testing: { time: 4.6, cost: 400, quality: 0.86, reliability: 0.95 } } }
  - { id: testing-2, offers: { testing: { time: 4.9, cost: 390, quality: 0.91, reliability: 0.71 } } }
  - { id: testing-3, offers: { testing: { time: 4.5, cost: 420, quality: 0.88, reliability: 0.72 } } }
  - { id: testing-4, offers: { testing: { time: 3.6, cost: 500, quality: 0.98, reliability: 0.72 } } }
  - { id: testing-5, offers: { testing: { time: 5.1, cost: 360, quality: 0.84, reliability: 0.94 } } }
  - { id: testing-6, offers: { testing: { time: 6.1, cost: 370, quality: 0.94, reliability: 0.78 } } }
  - { id: testing-7, offers: { testing: { time: 4.0, cost: 470, quality: 0.96, reliability: 0.89 } } }

products:
  - id: car
    steps:
      - { id: wheels, needs: wheels, after: [] }
      - { id: couplers, needs: couplers, after: [] }
      - { id: body, needs: body, after: [] }
      - { id: assembly, needs: assembly, after: [wheels, couplers, body] }
      - { id: painting, needs: painting }
      - { id: testing, needs: testing }

orders:
  - { id: car-1, product: car, min_quality: 0.88, min_reliability: 0.76 }
  - { id: car-2, product: car, min_quality: 0.88, min_reliability: 0.76 }
  - { id: car-3, product: car, min_quality: 0.88, min_reliability: 0.76 }
  - { id: car-4, product: car, min_quality: 0.88, min_reliability: 0.76 }
  - { id: car-5, product: car, min_quality: 0.88, min_reliability: 0.76 }

objectives: [cost, flow_time, quality, reliability]

preference:
  ahp:
    - [1, 3, 3, 3]
    - [1/3, 1, 2, 3]
    - [1/3, 1/2, 1, 2]
    - [1/3, 1/3, 1/2, 1]
  alpha: 0.5
