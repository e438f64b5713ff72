# The charged lepton of a W+ at the Tevatron, with the settings of tevatron-w-lepton.ref.txt.
process: boson
boson: w+
order: nlo
beams: [p, pbar]
sqrts: 1960
electroweak:
  gf: 1.16639e-5
  mw: 80.398
  mz: 91.1876
  gamma_w: 2.1054
  ckm: [[0.975, 0.222, 0], [0.222, 0.975, 0]]
select:
  pt: {min: 25}
  missing_pt: {min: 25}
bins:
  - {eta: [-2.5, -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 2.5]}
scale: mw
model: toy.yaml
trials: 3000000
