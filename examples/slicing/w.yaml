# W+ at the Tevatron, with a central lepton.
process: boson
boson: w+
beams: [p, pbar]
sqrts: 1960
select: {pt: {min: 25}, missing_pt: {min: 25}}
bins: {eta: [-2, 2]}
warmup: 50000
