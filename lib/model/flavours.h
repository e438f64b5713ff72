/* The flavours for which a card gives terms: the inputs themselves, and combinations of them. */
#ifndef US_MODEL_FLAVOURS_H
#define US_MODEL_FLAVOURS_H

#include "base/card.h"
#include "qcd/theory.h"

/* These go on from enum us_input_flavour. */
enum {
    US_WHOLE_U = US_INPUTS,
    US_WHOLE_D,
    US_SEA_SUM,
    US_SEA_DIFFERENCE,
    US_S_SUM,
    US_S_DIFFERENCE,
    US_C_SUM,
    US_C_DIFFERENCE,
    US_B_SUM,
    US_B_DIFFERENCE,
    US_CARD_FLAVOURS
};

/* Ended by NULL. */
extern const char *const us_card_flavour_names[US_CARD_FLAVOURS + 1];

/* Whether the card gives u in place of uv, and d in place of dv. */
struct us_whole_quarks {
    bool u, d;
};

/* Checks the keys of the section pdf, which must give no flavour in two ways. */
bool us_card_flavours_read(const struct us_node *section, struct us_whole_quarks *whole,
                           us_error *error);

/* What a term adds to the inputs: weights[i] times itself to inputs[i]. */
enum { US_MAX_SHARES = 4 };
struct us_shares {
    size_t count;
    enum us_input_flavour inputs[US_MAX_SHARES];
    double weights[US_MAX_SHARES];
};

struct us_shares us_card_flavour_shares(int flavour, struct us_whole_quarks whole);

#endif
