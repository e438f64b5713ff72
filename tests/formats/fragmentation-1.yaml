theory: {kind: fragmentation, order: nlo, q0: 5, nf: 5, alphas: {value: 0.118, scale: 91.1876}}
pdf:
  g: [{norm: 1, a: 0, b: 3}]
  b+bbar: [{norm: 2, a: 0, b: 4}]
