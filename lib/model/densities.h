/* Tables of densities in x space: the stream that xfx writes. */
#ifndef US_MODEL_DENSITIES_H
#define US_MODEL_DENSITIES_H

#include "model/members.h"

#include <stdio.h>

#define US_DENSITIES_KIND "densities"
enum { US_DENSITIES_VERSION = 1 };

/* What a formula of partons may use: the partons in their order, and three sums, uv, dv and sea. */
enum { US_PARTON_NAMES = US_PARTONS + 3 };
extern const char *const us_parton_names[US_PARTON_NAMES + 1];
void us_parton_values(const double *xf, double values[US_PARTON_NAMES]);

struct us_points {
    size_t count;
    double *x, *q;
};

/* The PDFs that are tabulated: a model's, or a published set's. */
struct us_density_source {
    void *context;
    enum us_kind_name kind;
    size_t member_count; /* with member 0; more than 1 only for a band */
    double confidence;   /* of the band, in percent */
    /* Refuses a point that is out of range. It sees every point, in their order. */
    bool (*admit)(void *context, double x, double q, us_error *error);
    /* Fills xf[point][US_PARTONS] and alphas[point]. */
    bool (*evaluate)(void *context, size_t member, const struct us_points *points, double *xf,
                     double *alphas, us_error *error);
    /* From values[member]. */
    struct us_band (*band)(const void *context, const double *values);
};

struct us_density_table {
    struct us_density_source pdfs;
    const char *partons; /* formulas with commas between them, or NULL for every parton */
    bool top;            /* whether every parton includes top */
    const char *command;

    /* The points are rows `x q` of the source; without one, a lattice in x at each scale. */
    us_source *source;
    bool row_by_row;    /* answers each row before it reads the next */
    const char *scales; /* numbers with commas between them */
    double x_min, x_max;
};

bool us_densities_write(const struct us_density_table *table, FILE *file, us_error *error);

/* Reads numbers with commas between them. */
enum { US_MAX_LISTED_SCALES = 64 };
bool us_scales_parse(const char *text, double scales[US_MAX_LISTED_SCALES], size_t *count,
                     us_error *error);

/* Points that are evenly spaced in ln x + stretch x, from x_low to x_high. */
void us_x_lattice(double x_low, double x_high, double stretch, size_t count, double *x);

#endif
