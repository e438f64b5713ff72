# Invented fragmentation functions, from which the pseudo-data are made.
theory:
  kind: fragmentation
  order: nlo
  q0: 5
  alphas: {value: 0.118, scale: 91.1876}
  masses: {charm: 1.51, bottom: 4.92}
pdf:
  d:      [&unfavoured {norm: 1, a: 0, b: 3.5}]
  ubar:   [*unfavoured]
  u:      [*unfavoured, &valence {norm: 0.5, a: 1, b: 1.2}]
  dbar:   [*unfavoured, *valence]
  s+sbar: [{norm: 1.6, a: 0, b: 4}]
  c+cbar: [{norm: 2.2, a: 0, b: 4}]
  b+bbar: [{norm: 2.4, a: 0, b: 6}]
  g:      [{norm: 2, a: 0, b: 3}]
