# The card of sampling-1.txt.
process: jets
order: lo
beams: [p, pbar]
sqrts: 1960
jets: {algorithm: antikt, r: 0.7}
bins: {y: [0, 0.8], pt: [60, 80, 110]}
trials: 3000
warmup: 3000
