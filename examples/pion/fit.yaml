# Annihilation and COMPASS. The Makefile also takes this card without its last comparison, and with one
# more for the collider.
scaling: t0
positive:
  - {partons: [g, d, uv, s, c, b], q: 5, x: {from: 0.03, to: 0.9, points: 25}, width: 0.005}
compare:
  - grid: annihilation.grid
    class: annihilation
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
  - {grid: compass.grid, class: compass, cuts: Q2>4, data: [data/COMPASS_PI_PLUS_DECORR.yaml, data/COMPASS_PI_MINUS_DECORR.yaml]}
