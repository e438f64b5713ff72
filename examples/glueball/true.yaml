# The glueball that the pseudo-data are made from.
theory: {order: nlo, q0: 2, alphas: {value: 0.25, scale: 2}, nf: 0}
pdf:
  g: [{norm: momentum, a: -0.2, b: 4}]
