# A model card of version 1.0, with every section.
theory:
  order: nlo
  q0: sqrt(2)
  alphas: {value: alphas, scale: 91.1876}
  masses: {charm: 1.5, bottom: 4.5, top: 173}
pdf:
  g:    [{norm: momentum, a: Bg, b: Cg}]
  uv:   [{norm: number, a: 0.8, b: 3}]
  dv:   [{norm: number, a: 0.8, b: 4}]
  ubar: [{norm: A, a: -0.1, b: 7}]
  dbar: [{norm: A, a: -0.1, b: 6}]
  s:    [{norm: fs * A, a: -0.1, b: 6, poly: {0: 2, 1: -1}}]
  sbar: [{norm: fs * A, a: -0.1, b: 6, poly: {0: 2, 1: -1}}]
parameters:
  alphas: {value: 0.118, prior: {mean: 0.118, width: 0.001}}
  Bg: {value: -0.1, bounds: [-0.9, .inf]}
  Cg: 5
  A: 0.1939875
  fs: {value: 0.2, fixed: true}
fit: {chi2: 10, points: 12}
members:
  kind: hessian
  tolerance: 1
  confidence: 68.268949
  parameters: [alphas, Bg, Cg]
  values:
    - [0.119, -0.1, 5]
    - [0.117, -0.1, 5]
    - [0.118, -0.07, 5.6]
    - [0.118, -0.13, 4.4]
