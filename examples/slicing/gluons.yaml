# Central jets in quarkless QCD.
process: quarkless
beams: [p, pbar]
sqrts: 1960
jets: {algorithm: antikt, r: 0.7}
bins: {y: [0, 1], pt: [100, 150]}
scale: ptmax
warmup: 50000
