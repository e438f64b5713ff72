# The form of the HERA example, starting near its minimum, with the coupling free.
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
  alphas: 0.118
  Bg: 0
  Cg: 5.2
  Agp: 0.24
  Bgp: -0.3
  Buv: 0.66
  Cuv: 4.9
  Euv: 15
  Bdv: 0.82
  Cdv: 4.3
  Adbar: 0.07
  Bdbar: -0.21
  Cdbar: 5.5
  Cubar: 6.8
  Dubar: 5.9
  fs: {value: 0.4, fixed: true}
