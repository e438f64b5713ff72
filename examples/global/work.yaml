# The global fit. The makefile writes work/model.yaml: it is start.yaml at the chosen order.
model: work/model.yaml
scaling: t0
compare:
  - grid: work/hera.sigma
    cuts: Q2>=3.5
    data:
      - ../hera/data/nc-ep-920.data
      - ../hera/data/nc-ep-820.data
      - ../hera/data/nc-ep-575.data
      - ../hera/data/nc-ep-460.data
      - ../hera/data/nc-em.data
      - ../hera/data/cc-ep.data
      - ../hera/data/cc-em.data
  - {grid: work/bcdms.sigma, data: [data/bcdms-p.data, data/bcdms-d.data], cuts: W2>=15}
