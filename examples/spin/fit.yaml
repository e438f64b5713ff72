# The data are in the order of run.yaml.
model: start.yaml
scaling: t0
cuts: [Q2>1, W2>6.5]
compare:
  - grid: work/nlo.grid
    data:
      - work/commondata/EMC_NC_NOTFIXED_MUP
      - work/commondata/SMC_NC_NOTFIXED_MUP
      - work/commondata/COMPASS15_NC_NOTFIXED_MUP
      - work/commondata/E143_NC_NOTFIXED_EP
      - work/commondata/HERMES_NC_7GEV_EP
      - work/commondata/SMC_NC_NOTFIXED_MUD
      - work/commondata/COMPASS15_NC_NOTFIXED_MUD
      - work/commondata/E143_NC_NOTFIXED_ED
      - work/commondata/HERMES_NC_7GEV_ED
      - work/commondata/E142_NC_NOTFIXED_EN
      - work/commondata/E154_NC_9GEV_EN
      - work/commondata/HERMES97_NC_7GEV_EN
