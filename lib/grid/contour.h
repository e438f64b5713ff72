/* The contour: for each group of bins, the nodes and weights of the inverse Mellin transform. */
#ifndef US_GRID_CONTOUR_H
#define US_GRID_CONTOUR_H

#include "base/stream.h"
#include "events/header.h"
#include "lattice/budget.h"
#include "lattice/lattice.h"
#include "model/extremes.h"
#include "model/inversion.h"
#include "model/model.h"

enum us_rule_kind { US_RULE_TUNED, US_RULE_PARABOLA, US_RULE_SURFACE, US_RULE_LINE };
/* Ended by NULL. */
extern const char *const us_rule_names[];

enum { US_MAX_NODES = 160, US_MAX_SURFACE_NODES = 1024 };
struct us_group {
    size_t bin_count;
    size_t *bins;
    /* A surface pairs the legs' nodes one to one; every other rule takes all pairs. */
    bool surface;
    struct us_rule rules[US_MAX_LEGS];
    double crossing; /* the leftmost point at which a leg meets the real axis */
    double error;    /* as estimated from the pilot events */
};

/* Which sums Sigma keeps apart. */
enum us_split { US_SPLIT_TERMS, US_SPLIT_NONE, US_SPLIT_CHANNELS };

/* Factors on the renormalisation and factorisation scales. */
struct us_variation {
    double xmur, xmuf;
};

bool us_variation_check(struct us_variation variation, us_error *error);

/* What `evolve` multiplies in. */
struct us_evolve_settings {
    const us_model *model;       /* NULL before evolve */
    struct us_extremes extremes; /* of its members, for tuning and packing; no file keeps them */
    double xmur, xmuf;
    struct us_interval alphas_range; /* of alphas(MZ); 0 to 0 for the model's own coupling alone */
    enum us_split split;
};

struct us_contour {
    struct us_pool pool;
    struct us_binning binning;
    size_t leg_count;
    enum us_beam beams[US_MAX_LEGS];
    enum us_rule_kind rule;
    bool folded;
    double tolerance;
    struct us_spacing spacing;
    us_model *model;    /* the tuning model */
    size_t group_count; /* 0 in a raw grid that has been given no contour */
    struct us_group *groups;
    size_t *group_of_bin;
    struct us_evolve_settings evolution;
    us_model *evolution_model; /* owns settings.model */
    size_t history_count, history_capacity;
    const char **history;
};

static inline enum us_kind_name us_contour_kind(const struct us_contour *contour)
{
    return us_model_theory(contour->model)->kind;
}

/* A zero-initialised contour may be freed, and so must one whose making or reading failed. */
void us_contour_free(struct us_contour *contour);

/* Fills group_of_bin; fails unless every bin is in exactly one group. */
bool us_contour_index(struct us_contour *contour, us_error *error);
/* Adds the lines that the history does not hold yet. */
bool us_contour_record(struct us_contour *contour, const char *const *lines, size_t count,
                       us_error *error);
/* Checks the settings, and keeps a copy of them. */
bool us_contour_set_evolution(struct us_contour *contour, const struct us_evolve_settings *settings,
                              us_error *error);

struct us_bin_range {
    size_t first, count;
};

/* The result points into the whole. */
struct us_binning us_binning_part(const struct us_binning *binning, struct us_bin_range bins);

/* Each names the first difference. The settings are all that is not about particular bins. */
bool us_contour_same_settings(const struct us_contour *first, const struct us_contour *second,
                              us_error *error);
/* For these bins of the second, and as many of the first from first_bin on. */
bool us_contour_same_nodes(const struct us_contour *first, size_t first_bin,
                           const struct us_contour *second, struct us_bin_range bins,
                           us_error *error);
/* Adds these bins, with their groups, from a contour with the same settings. */
bool us_contour_append(struct us_contour *contour, const struct us_contour *other,
                       struct us_bin_range bins, us_error *error);

/* Starts a contour with the bins, beams, lattice and history of another, and nothing else. */
bool us_contour_frame(const struct us_contour *from, struct us_contour *to, us_error *error);
/* Takes over the rule, tolerance, tuning model and groups of a contour with the same bins. */
bool us_contour_set_nodes(struct us_contour *contour, const struct us_contour *other,
                          us_error *error);
/* Fails unless it has the kind, the beams and the bins of these events, which come from `what`. */
bool us_contour_serves(const struct us_contour *contour, const struct us_event_header *events,
                       const char *what, us_error *error);

/* The same order, q0 and flavours; the coupling is not compared. */
bool us_theories_agree(const struct us_theory *first, const struct us_theory *second,
                       us_error *error);

#endif
