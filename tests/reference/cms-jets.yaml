# CMS inclusive jets at 7 TeV and small x, as in the fastNLO table fnl1014.
process: jets
beams: [p, p]
sqrts: 7000
jets: {algorithm: antikt, r: 0.5}
scale: pt
observables: [pt, y]
bins: {y: [0, 0.5, 1], pt: [18, 21, 24]}
