# The muon of a W+ with the cuts of D0 (arXiv:1309.2591). In p pbar a W- gives its mirror image.
process: boson
title: D0 muon from W+
boson: w+
beams: [p, pbar]
sqrts: 1960
select: {pt: {min: 25}, missing_pt: {min: 25}}
scale: mw
bins:
  eta: [-2, -1.8, -1.6, -1.4, -1.2, -1, -0.8, -0.6, -0.4, -0.2, 0,
        0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2]
trials: {lo: 1e5, nlo: 2e6}
