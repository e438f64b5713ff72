/* What the reader and the writer of events share: the layout of a row, and its checks. */
#ifndef US_EVENTS_ROWS_H
#define US_EVENTS_ROWS_H

#include "base/checksum.h"
#include "events/events.h"

#include <float.h>

enum { US_EVENTS_VERSION = 1, US_MAX_COLUMNS = 8 };

/* A binary row is this struct, little-endian, followed by the weights. */
_Static_assert(sizeof(struct us_row) == 6 * sizeof(uint64_t), "a row has no padding");

static inline void us_row_little_endian(struct us_row *row)
{
    us_little_endian(&row->trial, sizeof row->trial, 1);
    us_little_endian(&row->bin, sizeof row->bin, 1);
    us_little_endian(&row->term, sizeof row->term, 1);
    us_little_endian(row->x, sizeof row->x[0], US_MAX_LEGS);
    us_little_endian(&row->mur, sizeof row->mur, 1);
    us_little_endian(&row->muf, sizeof row->muf, 1);
}

/* The value of the key `columns`, ended by NULL. */
const char *const *us_row_columns(size_t leg_count);

/* Follows the rows of one stream. Zero all but the sizes to start. */
struct us_row_checker {
    size_t bin_count, term_count, leg_count, channel_count;
    uint64_t row_count, first_trial, last_trial;
};

struct us_row_checker us_row_checker_for(const struct us_event_header *header);
/* Names what is wrong with a row that us_row_check found bad. */
void us_row_explain(const struct us_row_checker *checker, const struct us_row *row,
                    const double *weights, us_error *error);
/* The total must cover the trials of the rows that were checked. */
bool us_trials_check(const struct us_row_checker *checker, uint64_t trials, us_error *error);

static inline bool us_is_fraction(double x)
{
    return x > 0 && x <= 1;
}

static inline bool us_is_scale(double scale)
{
    return scale > 0 && scale <= DBL_MAX;
}

static inline bool us_row_check(struct us_row_checker *checker, const struct us_row *row,
                                const double *weights, us_error *error)
{
    /* One more than a full exponent, as of NaN and infinity, carries into the sign bit. */
    const uint64_t exponent_one = UINT64_C(1) << (DBL_MANT_DIG - 1);
    uint64_t carries = 0;
    for (size_t channel = 0; channel < checker->channel_count; channel++)
        carries |= (us_double_bits(weights[channel]) & INT64_MAX) + exponent_one;
    if (carries > INT64_MAX || row->trial < checker->last_trial || row->trial > INT64_MAX ||
        row->bin >= checker->bin_count || row->term >= checker->term_count ||
        !us_is_fraction(row->x[0]) ||
        (checker->leg_count == 1 ? us_double_bits(row->x[1]) != 0 : !us_is_fraction(row->x[1])) ||
        !us_is_scale(row->mur) || !us_is_scale(row->muf)) {
        us_row_explain(checker, row, weights, error);
        return false;
    }
    if (checker->row_count++ == 0)
        checker->first_trial = row->trial;
    checker->last_trial = row->trial;
    return true;
}

#endif
