# The input of the time-like tables. Its light flavours have the shapes of hep-ph/0702250.
theory:
  kind: fragmentation
  order: nlo
  q0: 5
  alphas: {value: 0.118, scale: 91.1876}
  nf: 5
pdf:
  g:    [{norm: 438.189, a: 2.943, b: 8}]
  u:    [{norm: 1.00881, a: 0.037, b: 1.37}]
  dbar: [{norm: 1.00881, a: 0.037, b: 1.37}]
  d:    [{norm: 17.6255, a: 1.718, b: 6.266}]
  ubar: [{norm: 17.6255, a: 1.718, b: 6.266}]
  s:    [{norm: 17.6255, a: 1.718, b: 6.266}]
  sbar: [{norm: 17.6255, a: 1.718, b: 6.266}, {norm: 0.2, a: 0.5, b: 2}]
  c:    [{norm: 1.21007, a: 0.155, b: 3.868}]
  cbar: [{norm: 1.21007, a: 0.155, b: 3.868}]
  b:    [{norm: 0.86453, a: -0.219, b: 5.668}]
  bbar: [{norm: 0.86453, a: -0.219, b: 5.668}]
