# The form of xFitter 2.2.1's example ZMVFNS-fit, at its fitted values.
theory:
  order: nlo
  q0: sqrt(1.9)
  alphas: {value: alphas, scale: 91.1876}
  masses: {charm: 1.43, bottom: 4.5}
pdf:
  g:
    - {norm: momentum, a: Bg, b: Cg}
    - {norm: -Agp, a: Bgp, b: 25}
  uv:   [{norm: number, a: Buv, b: Cuv, poly: {0: 1, 2: Euv}}]
  dv:   [{norm: number, a: Bdv, b: Cdv}]
  ubar: [{norm: Adbar, a: Bdbar, b: Cubar, poly: {0: 1, 1: Dubar}}]
  dbar: [{norm: Adbar, a: Bdbar, b: Cdbar}]
  s:    [{norm: fs/(1-fs) * Adbar, a: Bdbar, b: Cdbar}]
  sbar: [{norm: fs/(1-fs) * Adbar, a: Bdbar, b: Cdbar}]
parameters:
  alphas: {value: 0.101582, bounds: [0.09, 0.13]}
  Bg: -0.184428
  Cg: {value: 12.310973, bounds: [0, .inf]}
  Agp: 1.030768
  Bgp: -0.327326
  Buv: 0.669652
  Cuv: 5.159288
  Euv: 13.365805
  Bdv: 0.864069
  Cdv: {value: 4.958646, prior: {mean: 5, width: 2}}
  Adbar: 0.110138
  Bdbar: -0.182824
  Cdbar: 9.476971
  Cubar: 9.749080
  Dubar: 16.286813
  fs: {value: 0.4, fixed: true}
