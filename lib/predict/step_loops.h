/* The inner loops of the step, for the widest vectors that the processor has. They are written by
 * hand, because for these shapes a BLAS spends as long copying as multiplying, and cannot skip the
 * features that a bin has dropped. */
#ifndef US_PREDICT_STEP_LOOPS_H
#define US_PREDICT_STEP_LOOPS_H

#include "predict/tiles.h"
#include "sigma/luminosity.h"

/* From one leg's moments to its coordinates. */
enum { US_RANK_STEP = 8 };
struct us_projection {
    size_t node_count, coordinate_count;
    size_t ranks[US_INPUTS];
    double *matrices[US_INPUTS]; /* [rank / US_RANK_STEP][node][re, im][US_RANK_STEP] */
};

/* A feature is the product of these two coordinates. */
struct us_feature {
    uint16_t first, second;
};

/* Lists of features are padded to US_FEATURE_STEP, and arrays of coordinates have room for at least
 * US_HELD_COORDINATES, which the widest loops keep in registers. */
enum { US_FEATURE_STEP = 16, US_HELD_COORDINATES = 192 };
struct us_feature_list {
    size_t count;
    const struct us_feature *features;
    const float *own[US_MAX_LEGS]; /* the model's coordinates */
    size_t counts[US_MAX_LEGS];    /* of those; 0 for a leg that is not there */
};

/* targets[c][bin] is set to the sum over the orders of weights[c][order] times the product. */
struct us_outputs {
    size_t count;
    const double *weights[US_COLUMNS];
    double *targets[US_COLUMNS];
};

/* The chain rule goes through the coordinates: a bin's gradient in them takes one pass over its
 * row, however many parameters there are. The second leg's coordinates follow the first's. */
struct us_chain {
    struct us_feature_list pairing;
    const double *weights; /* [order] */
    size_t column_count;
    const float *columns;   /* [column / US_COLUMNS][coordinate][US_COLUMNS]: their derivatives */
    double *const *targets; /* [column][bin] */
    float *gradients;       /* room for [coordinate][US_TILE_BINS] */
};

/* The last three return whether all results are finite. */
struct us_step_loops {
    /* It may write up to US_RANK_STEP further coordinates. */
    void (*project)(const struct us_projection *projection, struct us_leg_moments moments,
                    float *coordinates);
    void (*pair)(const struct us_feature_list *pairing, float *features);
    /* With features[feature], for one or two outputs. */
    bool (*times_vector)(const struct us_tiles *tiles, const float *features,
                         const struct us_outputs *outputs);
    /* With features[feature][US_COLUMNS], a column for each output. */
    bool (*times_matrix)(const struct us_tiles *tiles, const float *features,
                         const struct us_outputs *outputs);
    bool (*differentiate)(const struct us_tiles *tiles, const struct us_chain *chain);
};

/* For 128, 256 and 512 bits; NULL if the processor lacks them. */
const struct us_step_loops *us_plain_loops(void);
const struct us_step_loops *us_wide_loops(void);
const struct us_step_loops *us_widest_loops(void);

#endif
