# The theory of toy.yaml with the shapes of a HERA fit: a density that no test tunes with.
theory:
  order: nlo
  q0: 1.4142135623730951
  alphas: {value: 0.35, scale: 1.4142135623730951}
  masses: {charm: 1.4142135623730951, bottom: 4.5}
pdf:
  g:
    - {norm: momentum, a: -0.015, b: Cg}
    - {norm: -0.2, a: -0.24, b: 25}
  uv:   [{norm: number, a: 0.714, b: 4.84, poly: {0: 1, 2: Euv}}]
  dv:   [{norm: number, a: 0.806, b: 4.08}]
  ubar: [{norm: 0.105, a: -0.172, b: 8.06, poly: {0: 1, 1: 11.9}}]
  dbar: [{norm: 0.105, a: -0.172, b: 4.88}]
  s:    [{norm: 0.07, a: -0.172, b: 4.88}]
  sbar: [{norm: 0.07, a: -0.172, b: 4.88}]
parameters:
  Cg: 7.5
  Euv: 13.4
