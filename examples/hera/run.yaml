# Reduced cross sections at the points of the combined HERA I+II data (arXiv:1506.06042).
process: dis
order: nlo
title: HERA I+II inclusive DIS
electroweak: {mz: 91.1876, mw: 80.385, sin2w: 0.23127}
quantity: reduced
cuts: Q2>=3.5
sets:
  - {data: data/nc-ep-920.data, exchange: nc, lepton: e+}
  - {data: data/nc-ep-820.data, exchange: nc, lepton: e+}
  - {data: data/nc-ep-575.data, exchange: nc, lepton: e+}
  - {data: data/nc-ep-460.data, exchange: nc, lepton: e+}
  - {data: data/nc-em.data, exchange: nc, lepton: e-}
  - {data: data/cc-ep.data, exchange: cc, lepton: e+}
  - {data: data/cc-em.data, exchange: cc, lepton: e-}
