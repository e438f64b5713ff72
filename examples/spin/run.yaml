# The g1 data of the nnpdf-data package, with the cuts of MAPPDFpol1.0 (arXiv:2404.04712).
# None of JLab's five points of g1 passes them.
process: dis
quantity: plain-g1
cuts: [Q2>1, W2>6.5]
sets:
  - target: proton
    data:
      - work/commondata/EMC_NC_NOTFIXED_MUP
      - work/commondata/SMC_NC_NOTFIXED_MUP
      - work/commondata/COMPASS15_NC_NOTFIXED_MUP
      - work/commondata/E143_NC_NOTFIXED_EP
      - work/commondata/HERMES_NC_7GEV_EP
  - target: deuteron
    factor: 0.925  # 1 - 1.5 times the probability of the D wave, 0.05
    data:
      - work/commondata/SMC_NC_NOTFIXED_MUD
      - work/commondata/COMPASS15_NC_NOTFIXED_MUD
      - work/commondata/E143_NC_NOTFIXED_ED
      - work/commondata/HERMES_NC_7GEV_ED
  - target: neutron
    data:
      - work/commondata/E142_NC_NOTFIXED_EN
      - work/commondata/E154_NC_9GEV_EN
      - work/commondata/HERMES97_NC_7GEV_EN
