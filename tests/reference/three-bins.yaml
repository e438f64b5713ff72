# A small run for the tests of the chain: three neighbouring bins of Tevatron jets.
process: jets
title: three bins
order: nlo
beams: [p, pbar]
sqrts: 1960
jets: {algorithm: antikt, r: 0.7}
scale: ptmax
observables: [pt, y]
bins: {y: [0, 0.8], pt: [110, 150, 200, 260]}
