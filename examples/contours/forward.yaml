# Forward inclusive jets at the Tevatron.
process: jets
order: nlo
beams: [p, pbar]
sqrts: 1960
jets: {algorithm: antikt, r: 0.7}
scale: ptmax
observables: [pt, y]
bins: {y: [1.6, 2.4], pt: [60, 80, 110, 150, 200, 260, 330]}
