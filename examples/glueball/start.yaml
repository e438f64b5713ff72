# Where the fit starts: x g = N x^a (1-x)^b, with N fixed by the momentum sum.
theory: {order: nlo, q0: 2, alphas: {value: alpha0, scale: 2}, nf: 0}
pdf:
  g: [{norm: momentum, a: a, b: b}]
parameters: {alpha0: 0.22, a: -0.1, b: 5}
