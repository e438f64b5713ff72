# Annihilation alone sees only q + qbar, and cannot tell u from d.
theory:
  kind: fragmentation
  order: nlo
  q0: 5
  alphas: {value: 0.118, scale: 91.1876}
  masses: {charm: 1.51, bottom: 4.92}
pdf:
  u:      [{norm: Nu, a: 0, b: 1.5, chebyshev: [u1, u2, u3, u4, u5, u6, u7]}]
  ubar:   [{norm: Nu, a: 0, b: 1.5, chebyshev: [u1, u2, u3, u4, u5, u6, u7]}]
  d:      [{norm: Nu, a: 0, b: 1.5, chebyshev: [u1, u2, u3, u4, u5, u6, u7]}]
  dbar:   [{norm: Nu, a: 0, b: 1.5, chebyshev: [u1, u2, u3, u4, u5, u6, u7]}]
  s+sbar: [{norm: Ns, a: 0, b: 4, chebyshev: [s1, s2, s3, s4]}]
  c+cbar: [{norm: Nc, a: 0, b: 3, chebyshev: [c1, c2, c3, c4]}]
  b+bbar: [{norm: Nb, a: 0, b: 4, chebyshev: [b1, b2, b3, b4, b5]}]
  g:      [{norm: Ng, a: 0, b: 3, chebyshev: [g1, g2, g3, g4, g5]}]
parameters:
  Nu: 0.6
  u1: 0
  u2: 0
  u3: 0
  u4: 0
  u5: 0
  u6: 0
  u7: 0
  Ns: 1.2
  s1: 0
  s2: 0
  s3: 0
  s4: 0
  Nc: 2
  c1: 0
  c2: 0
  c3: 0
  c4: 0
  Nb: 2
  b1: 0
  b2: 0
  b3: 0
  b4: 0
  b5: 0
  Ng: 1
  g1: 0
  g2: 0
  g3: 0
  g4: 0
  g5: 0
