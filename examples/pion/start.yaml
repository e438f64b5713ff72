# The fragmentation functions of a positive pion, with the input scale, the coupling and the masses of
# MAPFF1.0 (arXiv:2105.08725). By isospin u equals dbar, and d equals ubar. The pion's valence quarks
# have a further term.
theory:
  kind: fragmentation
  order: nlo
  q0: 5
  alphas: {value: 0.118, scale: 91.1876}
  masses: {charm: 1.51, bottom: 4.92}
pdf:
  d:
    - &unfavoured {norm: Nd, a: 0, b: 1.5, chebyshev: [d1, d2, d3, d4, d5, d6, d7]}
  ubar: [*unfavoured]
  u:
    - *unfavoured
    - &valence {norm: Nv, a: 1, b: 1.2, chebyshev: [v1, v2, v3]}
  dbar: [*unfavoured, *valence]
  s+sbar: [{norm: Ns, a: 0, b: 2, chebyshev: [s1, s2, s3, s4, s5]}]
  c+cbar: [{norm: Nc, a: 0, b: 2, chebyshev: [c1, c2, c3, c4, c5, c6]}]
  b+bbar: [{norm: Nb, a: 0, b: 4, chebyshev: [b1, b2, b3, b4, b5]}]
  g: [{norm: Ng, a: 0, b: 2, chebyshev: [g1, g2, g3, g4, g5, g6, g7]}]
parameters:
  Nv: 0.3
  v1: 0
  v2: 0
  v3: 0
  Nd: 0.6
  d1: 0
  d2: 0
  d3: 0
  d4: 0
  d5: 0
  d6: 0
  d7: 0
  Ns: 1.2
  s1: 0
  s2: 0
  s3: 0
  s4: 0
  s5: 0
  Nc: 2
  c1: 0
  c2: 0
  c3: 0
  c4: 0
  c5: 0
  c6: 0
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
  g6: 0
  g7: 0
