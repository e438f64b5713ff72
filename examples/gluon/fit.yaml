# HERA with the CMS jets at 8 TeV (arXiv:1609.05331), at NLO and with alphas(MZ) = 0.118.
model: ../hera/start.yaml
scaling: t0
compare:
  - grid: ../hera/nlo.sigma
    cuts: Q2>=3.5
    data:
      - ../hera/data/nc-ep-920.data
      - ../hera/data/nc-ep-820.data
      - ../hera/data/nc-ep-575.data
      - ../hera/data/nc-ep-460.data
      - ../hera/data/nc-em.data
      - ../hera/data/cc-ep.data
      - ../hera/data/cc-em.data
  - {grid: cms-jets-8.sigma, data: {file: ../global/data/cms-jets-8.data, matrix: diagonal}}
