# Another start for the NLO fit: the values at which xFitter 2.2.1's NNLO example ends.
theory:
  order: nlo
  q0: sqrt(1.9)
  alphas: {value: 0.118, scale: 91.1876}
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
  Bg: -0.184428
  Cg: 12.310973
  Agp: 1.030768
  Bgp: -0.327326
  Buv: 0.669652
  Cuv: 5.159288
  Euv: 13.365805
  Bdv: 0.864069
  Cdv: 4.958646
  Adbar: 0.110138
  Bdbar: -0.182824
  Cdbar: 9.476971
  Cubar: 9.749080
  Dubar: 16.286813
  fs: {value: 0.4, fixed: true}
