/* What the files that build, evaluate and check a predictor share. */
#ifndef US_PREDICT_PREDICTOR_INTERNAL_H
#define US_PREDICT_PREDICTOR_INTERNAL_H

#include "grid/grid.h"
#include "predict/predictor.h"
#include "predict/step_loops.h"

struct us_step_group {
    const struct us_group *group;
    const struct us_packing *packing;
    size_t first_nodes[US_MAX_LEGS]; /* among the nodes of all groups */
    struct us_projection projections[US_MAX_LEGS];
    size_t first_coordinate; /* among those of all groups */
    size_t feature_count;    /* the packing's, padded */
    struct us_feature *features;
    /* The chosen parts, summed: as tiles if the group is packed, else [bin of the group][order]. */
    struct us_tiles tiles;
    struct us_sigma *sigmas;
};

/* What clones share. */
struct us_contraction {
    const struct us_grid *grid;
    const char *name;
    bool partial;  /* some terms or channels are left out */
    bool **chosen; /* [calculation][name in its tally] */
    struct us_basis basis;
    struct us_interval couplings; /* the range of alphas(q0) */
    struct us_nodes nodes;
    double crossing;
    struct us_step_group *groups;
    size_t most_coordinates, all_coordinates, most_features;
    const struct us_step_loops *loops;
};

/* The Chebyshev polynomials at one coupling, and their derivatives by theory.alphas_value. */
struct us_series_weights {
    double alphas_value, alphas_scale;
    double values[US_MAX_ORDERS], slopes[US_MAX_ORDERS];
};

struct us_predictor {
    struct us_pool pool;
    struct us_grid *owned;
    struct us_contraction shared;

    struct us_series_weights weights; /* of the last model */
    double *eigen;                    /* [1 + US_COLUMNS][eigendistribution][re, im][node] */
    float *own[US_MAX_LEGS];          /* the model's coordinates */
    float *coordinates[US_MAX_LEGS];  /* [coordinate][US_COLUMNS] */
    float *gradients;                 /* [coordinate of either leg][US_TILE_BINS] */
    /* These grow as they are needed. */
    size_t moments_capacity, features_capacity, columns_capacity;
    double *moments; /* of the inputs, and their derivatives */
    float *features; /* [feature], or [feature][US_COLUMNS] */
    float *columns;  /* the derivatives of all groups' coordinates */
    double *smooth;  /* unless NULL, room for the coordinates and features as doubles */

    struct us_luminosity *luminosities; /* [group], for those that are not packed */
};

static inline size_t us_eigen_size(const struct us_contraction *shared)
{
    return US_INPUTS * 2 * shared->nodes.count;
}

static inline struct us_leg_moments us_step_moments(const struct us_contraction *shared,
                                                    const struct us_step_group *group, size_t leg,
                                                    const double *eigen)
{
    return (struct us_leg_moments){eigen + group->first_nodes[leg], shared->nodes.count};
}

static inline size_t us_step_coordinates(const struct us_step_group *step)
{
    return step->projections[0].coordinate_count + step->projections[1].coordinate_count;
}

static inline struct us_feature_list us_step_pairing(const us_predictor *predictor,
                                                     const struct us_step_group *step)
{
    return (struct us_feature_list){
        step->feature_count,
        step->features,
        {predictor->own[0], predictor->own[1]},
        {step->projections[0].coordinate_count, step->projections[1].coordinate_count}};
}

/* Takes the moments of the inputs to this place in predictor->eigen. */
void us_step_load(us_predictor *predictor, size_t place, const double *moments);
/* Projects the moments at that place, into columns[coordinate][US_COLUMNS] of one leg. */
void us_step_project_column(us_predictor *predictor, const struct us_step_group *step, size_t leg,
                            size_t place, float *column);
/* The functions that set results return whether all are finite. This one gives a group's values for
 * the model at place 0 and, as a second output, their derivatives by the coupling. */
bool us_step_set_values(us_predictor *predictor, size_t group, const struct us_outputs *outputs);
/* For a packed group, in double precision. */
bool us_step_set_smooth(us_predictor *predictor, const struct us_step_group *step,
                        const struct us_outputs *outputs);
/* For a group that is not packed. */
bool us_step_set_full(const struct us_step_group *step, const struct us_luminosity *luminosity,
                      const double *weights, double *target);
/* Always false. */
bool us_step_overflows(const us_predictor *predictor, us_error *error);
/* us_predict, for a model that has been admitted. */
bool us_step_differentiate(us_predictor *predictor, const us_model *model, double *values,
                           double *derivatives, us_error *error);

/* Refuses a model that Sigma cannot serve, and sets predictor->weights. */
bool us_predictor_admit(us_predictor *predictor, const us_model *model, us_error *error);

#endif
