model: start.yaml
compare:
  - {grid: jets.sigma, data: jets.data}
