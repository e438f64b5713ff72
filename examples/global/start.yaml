# A form with more freedom at large x than the HERA example's, starting near its minimum.
theory:
  order: nlo
  q0: sqrt(1.9)
  alphas: {value: alphas, scale: 91.1876}
  masses: {charm: 1.43, bottom: 4.5}
pdf:
  g:    [{norm: momentum, a: Bg, b: 6, poly: {0: 1, 0.5: Dg, 1: Eg}}]
  uv:   [{norm: number, a: Buv, b: Cuv, poly: {0: 1, 1: Duv, 2: Euv}}]
  dv:   [{norm: number, a: Bdv, b: Cdv}]
  ubar: [{norm: Asea, a: Bsea, b: 8, poly: {0: 1, 1: Dubar}}]
  dbar: [{norm: Asea, a: Bsea, b: 8, poly: {0: 1, 1: Ddbar}}]
  s:    [{norm: fs/(1-fs) * Asea, a: Bsea, b: 8, poly: {0: 1, 1: Ddbar}}]
  sbar: [{norm: fs/(1-fs) * Asea, a: Bsea, b: 8, poly: {0: 1, 1: Ddbar}}]
parameters:
  alphas: 0.118
  Bg: 0.7
  Dg: -3.5
  Eg: 3.3
  # Without a prior, the term in Duv takes the leading one's place, and Buv runs to zero.
  Buv: {value: 0.6, prior: {mean: 0.7, width: 0.1}}
  Cuv: 3.2
  Duv: 6
  Euv: -5
  Bdv: 0.9
  Cdv: 4.5
  Asea: 0.065
  Bsea: -0.23
  Ddbar: 14
  Dubar: 12
  fs: {value: 0.4, fixed: true}
