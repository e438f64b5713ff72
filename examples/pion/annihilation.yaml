# Pions from e+ e- annihilation, with the cuts of MAPFF1.0 (arXiv:2105.08725).
# Each file states its energy, its tag, and whether it is normalised.
process: annihilation
data:
  - {file: data/BELLE_PI_PLUS_MINUS.yaml, cuts: 0.075<z<0.9}
  - {file: data/BABAR_PI_PLUS_MINUS_PROMPT.yaml, cuts: 0.076<z<0.9}
  - {file: data/TASSO_12_PI_PLUS_MINUS.yaml, cuts: 0.075<z<0.9}
  - {file: data/TASSO_14_PI_PLUS_MINUS.yaml, cuts: 0.075<z<0.9}
  - {file: data/TASSO_22_PI_PLUS_MINUS.yaml, cuts: 0.075<z<0.9}
  - {file: data/TPC_PI_PLUS_MINUS.yaml, cuts: 0.075<z<0.9}
  - {file: data/TASSO_30_PI_PLUS_MINUS.yaml, cuts: 0.075<z<0.9}
  - {file: data/TASSO_34_PI_PLUS_MINUS.yaml, cuts: 0.075<z<0.9}
  - {file: data/TASSO_44_PI_PLUS_MINUS.yaml, cuts: 0.075<z<0.9}
  - {file: data/TOPAZ_PI_PLUS_MINUS.yaml, cuts: 0.075<z<0.9}
  - {file: data/ALEPH_PI_PLUS_MINUS.yaml, cuts: 0.02<z<0.9}
  - {file: data/DELPHI_PI_PLUS_MINUS.yaml, cuts: 0.02<z<0.9}
  - {file: data/DELPHI_PI_PLUS_MINUS_UDS.yaml, cuts: 0.02<z<0.9}
  - {file: data/DELPHI_PI_PLUS_MINUS_B.yaml, cuts: 0.02<z<0.9}
  - {file: data/OPAL_PI_PLUS_MINUS.yaml, cuts: 0.02<z<0.9}
  - {file: data/SLD_PI_PLUS_MINUS.yaml, cuts: 0.02<z<0.9}
  - {file: data/SLD_PI_PLUS_MINUS_UDS.yaml, cuts: 0.02<z<0.9}
  - {file: data/SLD_PI_PLUS_MINUS_B.yaml, cuts: 0.02<z<0.9}
