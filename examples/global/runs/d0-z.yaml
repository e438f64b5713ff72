# The rapidity of the Z, as D0 measures it (hep-ex/0702025). The fit card normalises it.
process: boson
title: D0 Z rapidity
boson: z
beams: [p, pbar]
sqrts: 1960
select: {mass: [71, 111]}
scale: mz
data: ../data/d0-z.data
trials: {lo: 1e5, nlo: 2.5e5}
