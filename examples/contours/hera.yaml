# Inclusive jets in the Breit frame at HERA.
process: disjets
order: nlo
energies: {lepton: 27.6, proton: 920}
jets: {algorithm: kt, r: 1, recombination: pt}
select:
  y: [0.2, 0.7]
  eta_lab: [-1, 2.5]
observables: [pt, q2]
bins:
  - {q2: [150, 300, 700, 5000], pt: [7, 11, 18, 30, 50]}
divide: false
scale: q
