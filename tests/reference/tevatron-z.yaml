# The rapidity of the Z at the Tevatron, with the settings of tevatron-z-rapidity.ref.txt.
process: boson
boson: z
order: nlo
beams: [p, pbar]
sqrts: 1960
electroweak: {gf: 1.16639e-5, mw: 80.398, mz: 91.1876, gamma_z: 2.4952}
select:
  mass: [66, 116]
bins:
  - {absy: [0, 0.4, 0.8, 1.2, 1.6, 2, 2.4, 2.8]}
scale: mz
model: toy.yaml
trials: 1500000
