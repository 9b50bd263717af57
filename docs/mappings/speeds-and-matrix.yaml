# Reads tasks with lists of machines, a speed for each machine, and a matrix of set-ups.
# The folder speeds-and-matrix holds the three tables.
units: { time: min }

tables:
  routes:
    file: speeds-and-matrix/jobTasks.csv
    columns: { order: Job, step: Task, sequence: Sequence, service: Usable_Machines, quantity: Pieces }
  services:
    file: speeds-and-matrix/machineRunSpeed.csv
    columns: { id: Machine, speed: RunSpeed }
    units: { speed: pcs/min }
  setups: { file: speeds-and-matrix/sequenceDependencyMatrix.csv, rows: to }
