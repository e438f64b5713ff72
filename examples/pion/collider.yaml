# Charged pions at the LHC, in bins like those of a measurement at central rapidity.
process: hadrons
beams: [p, p]
sqrts: 7000
proton: proton.yaml
charge: sum
bins: {absy: [0, 0.8], pt: [5, 6, 7, 8, 10, 12, 16, 20, 30, 50]}
trials: 1e6
warmup: 1e5
