# The NLO fit to HERA I+II with the fixed covariance, as found with HOPPET 2.3.0.
theory:
  order: nlo
  q0: sqrt(1.9)
  alphas: {value: 0.118, scale: 91.1876}
  masses: {charm: 1.43, bottom: 4.5}
pdf:
  g:
    - {norm: momentum, a: -0.0016, b: 5.176}
    - {norm: -0.2444, a: -0.2996, b: 25}
  uv:   [{norm: number, a: 0.6646, b: 4.922, poly: {0: 1, 2: 14.84}}]
  dv:   [{norm: number, a: 0.8208, b: 4.297}]
  ubar: [{norm: 0.07071, a: -0.2111, b: 6.801, poly: {0: 1, 1: 5.88}}]
  dbar: [{norm: 0.07071, a: -0.2111, b: 5.53}]
  s:    [{norm: 0.04714, a: -0.2111, b: 5.53}]
  sbar: [{norm: 0.04714, a: -0.2111, b: 5.53}]
