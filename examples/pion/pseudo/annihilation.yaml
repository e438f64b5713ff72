# Bins like those of the B factories, of PETRA and of the Z pole.
process: annihilation
charge: sum
sets:
  - {tag: udsc, bins: {q: 10.58, z: [0.1, 0.12, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]}}
  - {tag: total, bins: {q: 30, z: [0.075, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7]}}
  - {tag: total, bins: &pole {q: 91.2, z: [0.02, 0.025, 0.03, 0.04, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8]}}
  - {tag: uds, bins: *pole}
  - {tag: c, bins: *pole}
  - {tag: b, bins: *pole}
