# A hadron of gluons alone, which carry all its momentum.
theory: {order: nlo, q0: 2, alphas: {value: 0.09, scale: 91.1876}, nf: 0}
pdf:
  g: [{norm: 3.9486, a: -0.1, b: 4}]
