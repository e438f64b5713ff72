# The CMS dijet angular distribution at 13 TeV, as in the fastNLO table fnl5662i.
process: dijets
beams: [p, p]
sqrts: 13000
jets: {algorithm: antikt, r: 0.4}
select: {yboost: {max: 1.11}}
scale: ptavg
observables: [chi, mass]
bins: {mass: [1900, 2400, 3000, 3600], chi: [1, 2, 3]}
