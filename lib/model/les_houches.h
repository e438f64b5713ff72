/* The model that stands in where none is given. */
#ifndef US_MODEL_LES_HOUCHES_H
#define US_MODEL_LES_HOUCHES_H

/* The card of the benchmark input of Giele et al., hep-ph/0204316; order is "lo" or "nlo". */
#define US_LES_HOUCHES_CARD(order)                                   \
    "theory: {order: " order ", q0: 1.4142135623730951,\n"           \
    "         alphas: {value: 0.35, scale: 1.4142135623730951},\n"   \
    "         masses: {charm: 1.4142135623730951, bottom: 4.5}}\n"   \
    "pdf:\n"                                                         \
    "  g: [{norm: 1.7, a: -0.1, b: 5}]\n"                            \
    "  uv: [{norm: 5.1072, a: 0.8, b: 3}]\n"                         \
    "  dv: [{norm: 3.06432, a: 0.8, b: 4}]\n"                        \
    "  ubar: [{norm: 0.1939875, a: -0.1, b: 7}]\n"                   \
    "  dbar: [{norm: 0.1939875, a: -0.1, b: 6}]\n"                   \
    "  s: [{norm: 0.0387975, a: -0.1, b: 6, poly: {0: 2, 1: -1}}]\n" \
    "  sbar: [{norm: 0.0387975, a: -0.1, b: 6, poly: {0: 2, 1: -1}}]\n"

#endif
