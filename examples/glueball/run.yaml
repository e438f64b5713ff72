# Inclusive jets in the collision of two glueballs. Without quarks a glueball is its own
# antiparticle, so the beams are simply called p.
process: jets
title: glueball jets
nf: 0
order: nlo
beams: [p, p]
sqrts: 1800
jets: {algorithm: antikt, r: 0.7}
scale: ptmax
observables: [pt, y]
bins:
  - {y: [0, 1], pt: [30, 45, 70, 100, 150, 220, 320]}
  - {y: [1, 2], pt: [30, 45, 70, 100, 150, 220]}
  - {y: [2, 3], pt: [30, 45, 70]}
trials: {lo: 2e4, nlo: 2e5}
