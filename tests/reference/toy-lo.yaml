# The Les Houches benchmark input (hep-ph/0204316), without top, evolved at leading order.
theory:
  order: lo
  q0: 1.4142135623730951
  alphas: {value: 0.35, scale: 1.4142135623730951}
  masses: {charm: 1.4142135623730951, bottom: 4.5}
pdf:
  g:    [{norm: 1.7, a: -0.1, b: 5}]
  uv:   [{norm: 5.1072, a: 0.8, b: 3}]
  dv:   [{norm: 3.06432, a: 0.8, b: 4}]
  ubar: [{norm: 0.1939875, a: -0.1, b: 7}]
  dbar: [{norm: 0.1939875, a: -0.1, b: 6}]
  s:    [{norm: 0.0387975, a: -0.1, b: 6, poly: {0: 2, 1: -1}}]
  sbar: [{norm: 0.0387975, a: -0.1, b: 6, poly: {0: 2, 1: -1}}]
