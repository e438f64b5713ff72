# H1 inclusive jets in the Breit frame (arXiv:1406.4709). Above this Q2, Z exchange would matter.
process: disjets
title: H1 inclusive jets
energies: {lepton: 27.6, proton: 920}
alpha: running
jets: {algorithm: kt, r: 1, recombination: pt}
select: {y: [0.2, 0.7], eta_lab: [-1, 2.5]}
scale: sqrt((q^2 + pt^2) / 2)
data: ../data/h1-jets.data
cuts: Q2<=5000
divide: false
trials: {lo: 1e5, nlo: 5e5}
