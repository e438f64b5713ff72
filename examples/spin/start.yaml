# Inclusive g1 sees only q + qbar, so u and d stand for those sums here. The decay constants fix the
# norms of u and of the strange sea. That of the octet rests on SU(3), and has a wider error than the
# decays give, as in NNPDFpol1.0 (arXiv:1303.7236). The data say little about the shapes of the sea and
# the gluon, so those are fixed.
theory:
  kind: polarised
  order: nlo
  q0: 1
  alphas: {value: 0.118, scale: 91.1876}
  masses: {charm: 1.51, bottom: 4.92}
  a3: gA
  a8: a8
pdf:
  u:      [{norm: triplet, a: au, b: bu, poly: {0: 1, 1: cu}}]
  d:      [{norm: Nd, a: ad, b: bd}]
  s+sbar: [{norm: octet, a: 0.7, b: 6}]
  g:      [{norm: Ng, a: 1.5, b: 5}]
parameters:
  gA: {value: 1.2754, prior: {mean: 1.2754, width: 0.0013}}
  a8: {value: 0.585, prior: {mean: 0.585, width: 0.176}}
  au: {value: 0.6, bounds: [0.1, 3]}
  bu: 3
  cu: 3
  Nd: -1
  ad: {value: 0.6, bounds: [0.1, 3]}
  bd: 3.5
  Ng: 1
