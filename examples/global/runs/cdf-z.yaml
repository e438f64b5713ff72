# The rapidity of the Z, as CDF measures it (arXiv:0908.3914).
process: boson
title: CDF Z rapidity
boson: z
beams: [p, pbar]
sqrts: 1960
select: {mass: [66, 116]}
scale: mz
data: ../data/cdf-z.data
trials: {lo: 1e5, nlo: 5e5}
