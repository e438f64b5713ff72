# Inclusive jets at the Tevatron, with the settings of tevatron-jets.ref.txt.
process: jets
title: Tevatron inclusive jets
order: nlo
beams: [p, pbar]
sqrts: 1960
jets: {algorithm: antikt, r: 0.7}
scale: ptmax
observables: [pt, y]
bins:
  - {y: [0, 0.8, 1.6], pt: [60, 80, 110, 150, 200, 260, 330, 420, 550]}
  - {y: [1.6, 2.4], pt: [60, 80, 110, 150, 200, 260, 330]}
trials: {lo: 1e5, nlo: 2e6}
