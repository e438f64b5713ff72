/* The names that streams hold, as a paper would print them. An unknown one stays as it is. */
#ifndef US_PLOT_SYMBOLS_H
#define US_PLOT_SYMBOLS_H

#include "plot/label.h"
#include "qcd/theory.h"

struct us_symbol {
    struct us_label name;
    struct us_label unit; /* empty if there is none */
    bool is_rapidity;     /* a logarithm already */
};

/* From pt, abs_eta, ABS(YRAP), Q**2 or $m_{t\bar t}$. */
struct us_symbol us_observable_symbol(const char *name);
/* What a data set or a prediction in this unit holds. */
struct us_symbol us_value_symbol(const char *unit);
/* "name [unit]" */
struct us_label us_symbol_label(const struct us_symbol *symbol);

/* From a column of xfx, such as dbar-ubar. A ratio needs no factor x. */
struct us_label us_parton_label(const char *formula, enum us_kind_name kind, bool with_x);

#endif
