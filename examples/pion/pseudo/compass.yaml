# Bins like those of COMPASS, on a deuteron and on a proton.
process: sidis
proton: proton.yaml
sqrts: 17.35
select: {q2: {min: 4}, w: {min: 5}}
bins: {x: [0.04, 0.1, 0.4], y: [0.2, 0.4, 0.7], z: [0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85]}
sets:
  - {target: deuteron, charge: plus}
  - {target: deuteron, charge: minus}
  - {target: proton, charge: plus}
  - {target: proton, charge: minus}
