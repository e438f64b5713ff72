# ZEUS inclusive jets in the Breit frame (hep-ex/0608048). Above this Q2, Z exchange would matter.
process: disjets
title: ZEUS inclusive jets
energies: {lepton: 27.5, proton: 920}
jets: {algorithm: kt, r: 1, recombination: pt}
select: {cos_gamma_h: [-0.65, 0.65], eta_breit: [-2, 1.5]}
scale: sqrt((q^2 + pt^2) / 2)
data: ../data/zeus-jets.data
cuts: Q2<=5000
divide: [pt]
trials: {lo: 1e5, nlo: 5e5}
