# STAR inclusive jets at 200 GeV, as in the fastNLO table fnr0001midpHT.
process: jets
beams: [p, p]
sqrts: 200
jets: {algorithm: midpoint, r: 0.4}
scale: pt
factor: 0.159155 # 1 / 2 pi
bins: {pt: [7.6, 9.3, 11.4, 14.1, 17.3, 21.3, 26.2, 32.2, 39.6, 48.7], eta: [0.2, 0.8]}
