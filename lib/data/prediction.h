/* The prediction stream; see unisigma-prediction(5). */
#ifndef US_DATA_PREDICTION_H
#define US_DATA_PREDICTION_H

#include "base/stream.h"
#include "events/binning.h"

/* Its arrays belong to the pool that it was made in. */
struct us_prediction {
    struct us_binning binning; /* no observables if it came as bare rows */
    double *values;
    double *mc_errors;
    double *mc_covariance; /* [bin][bin], or NULL if the bins are independent */
    bool *incomplete;      /* [bin]: derived from a bin without rows; or NULL */
    double alphas;         /* at MZ, of the PDFs that made it; 0 if that is not known */
    /* Further columns, written after the edges: parts, bands, error estimates. */
    size_t extra_count;
    const char **extra_names;
    double **extras; /* [extra][bin] */
    size_t history_count;
    const char **history;
};

/* A column whose name starts so is a correlated error of the theory; see unisigma-prediction(5). */
#define US_SOURCE_PREFIX "source:"

/* A bin into which no event fell is exactly 0 +- 0. Bins derived from such a one count too. */
static inline bool us_lacks_rows(const struct us_prediction *prediction, size_t bin)
{
    return prediction->incomplete ? prediction->incomplete[bin]
                                  : prediction->values[bin] == 0 && prediction->mc_errors[bin] == 0;
}

/* Reads one prediction, or bare rows `bin value`; another may follow in the source. */
bool us_prediction_read(us_source *source, struct us_pool *pool, struct us_prediction *prediction,
                        us_error *error);
/* Fails, with the bin, for a number that could not be written. */
bool us_prediction_is_finite(const struct us_prediction *prediction, us_error *error);
bool us_prediction_write(const struct us_prediction *prediction, FILE *file, us_error *error);
/* Copies the history into the pool, and adds the last line unless that is NULL. */
bool us_prediction_record(struct us_prediction *prediction, const char *last, struct us_pool *pool,
                          us_error *error);
/* Adds a zeroed column and returns it. */
double *us_prediction_add_column(struct us_prediction *prediction, const char *name,
                                 struct us_pool *pool, us_error *error);

struct us_predictions {
    struct us_prediction *items;
    size_t count;
};
/* All that a file (or "-") holds: at least one. */
bool us_predictions_read(const char *path, struct us_pool *pool, struct us_predictions *all,
                         us_error *error);

/* The bins of the parts, one part after another. Of title and edges it keeps what they have in
 * common, and it lists their units. The result points into the parts. */
bool us_prediction_join(const struct us_prediction *parts, size_t part_count, struct us_pool *pool,
                        struct us_prediction *joined, us_error *error);
bool us_binning_join(const struct us_binning *parts, size_t part_count, struct us_pool *pool,
                     struct us_binning *joined, us_error *error);
bool us_join_history(const struct us_prediction *parts, size_t part_count, struct us_pool *pool,
                     struct us_prediction *joined, us_error *error);
/* The binning of each part, as one array. */
struct us_binning *us_prediction_binnings(const struct us_prediction *parts, size_t part_count,
                                          struct us_pool *pool, us_error *error);

#endif
