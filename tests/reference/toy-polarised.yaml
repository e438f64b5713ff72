# The polarised Les Houches input (hep-ph/0511119).
theory:
  kind: polarised
  order: nlo
  q0: 1.4142135623730951
  alphas: {value: 0.35, scale: 1.4142135623730951}
  masses: {charm: 1.4142135623730951, bottom: 4.5}
pdf:
  g:    [{norm: 1.5, a: 0.5, b: 5}]
  uv:   [{norm: 1.3, a: 0.7, b: 3, poly: {0: 1, 1: 3}}]
  dv:   [{norm: -0.5, a: 0.7, b: 4, poly: {0: 1, 1: 4}}]
  ubar: [{norm: -0.05, a: 0.3, b: 7}]
  dbar: [{norm: -0.05, a: 0.3, b: 7}]
  s:    [{norm: -0.025, a: 0.3, b: 7}]
  sbar: [{norm: -0.025, a: 0.3, b: 7}]
