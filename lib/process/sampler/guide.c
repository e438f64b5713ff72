#include "process/sampler/guide.h"

#include "model/built_in.h"
#include "model/inversion.h"
#include "qcd/coupling.h"

#include <gsl/gsl_math.h>

/* The nodes are evenly spaced in ln(x / (1 - x)) and in ln ln(scale / LAMBDA). The table holds
 * x f / (1 - x)^4, which varies slowly enough for linear interpolation. */
enum { X_NODES = 161, SCALE_NODES = 24, FALL = 4 };
static const double FIRST_X = -13, X_STEP = 0.1;
static const double LAMBDA = 0.25, LOWEST_SCALE = 2, SCALE_STEP = 0.07;

struct us_density {
    const struct us_event_header *header;
    double first_scale;
    double alphas[SCALE_NODES];
    const double *(*tables)[US_MAX_LEGS]; /* [term][leg]: [scale][x][parton] */
};

struct place {
    size_t node;
    double beyond; /* the part of the way to the next node */
};

static struct place place_of(double position, size_t node_count)
{
    const double inside = GSL_MAX(0, GSL_MIN(position, (double)node_count - 1));
    const size_t node = GSL_MIN((size_t)inside, node_count - 2);
    return (struct place){node, inside - (double)node};
}

static struct place place_of_scale(const us_density *density, double scale)
{
    const double position = log(log(GSL_MAX(scale, LOWEST_SCALE) / LAMBDA));
    return place_of((position - density->first_scale) / SCALE_STEP, SCALE_NODES);
}

static const double *tabulate(struct us_inversion request, struct us_pool *pool, us_error *error)
{
    double x[X_NODES];
    for (size_t i = 0; i < X_NODES; i++)
        x[i] = 1 / (1 + exp(-(FIRST_X + X_STEP * (double)i)));
    request.x = x;
    request.x_count = X_NODES;
    const size_t size = SCALE_NODES * X_NODES * US_PARTONS;
    double *table = US_NEW(pool, size, double, error);
    if (!table || !us_invert(&request, table, error))
        return NULL;
    for (size_t i = 0; i < size; i++)
        table[i] /= gsl_pow_int(1 - x[i / US_PARTONS % X_NODES], FALL);
    return table;
}

/* The table that an earlier leg has for this kernel, or NULL. */
static const double *known_table(const us_density *density, const struct us_kernel *kernel)
{
    for (size_t term = 0; term < density->header->term_count; term++)
        for (size_t leg = 0; leg < US_MAX_LEGS; leg++)
            if (density->tables[term][leg] && density->header->terms[term].kernels[leg] == kernel)
                return density->tables[term][leg];
    return NULL;
}

static bool fill(us_density *density, const us_model *model, struct us_pool *pool, us_error *error)
{
    const struct us_event_header *header = density->header;
    double scales[SCALE_NODES];
    struct us_inversion request = {
        .leg = us_model_leg(model),
        .kernels.nf = header->nf,
        .scales = scales,
        .scale_count = SCALE_NODES,
    };
    density->first_scale = log(log(LOWEST_SCALE / LAMBDA));
    for (size_t i = 0; i < SCALE_NODES; i++) {
        scales[i] = LAMBDA * exp(exp(density->first_scale + SCALE_STEP * (double)i));
        if (!us_alphas(request.leg.theory, scales[i], &density->alphas[i], error))
            return false;
    }
    density->tables = us_pool_alloc(pool, header->term_count, sizeof *density->tables, error);
    if (!density->tables)
        return false;
    for (size_t term = 0; term < header->term_count; term++)
        for (size_t leg = 0; leg < header->leg_count; leg++) {
            request.kernels.factors[0] = header->terms[term].kernels[leg];
            const double *known = known_table(density, request.kernels.factors[0]);
            density->tables[term][leg] = known ? known : tabulate(request, pool, error);
            if (!density->tables[term][leg])
                return false;
        }
    return true;
}

const us_density *us_density_new(const char *model_path, const struct us_event_header *header,
                                 struct us_pool *pool, us_error *error)
{
    us_density *density = US_NEW(pool, 1, us_density, error);
    if (!density)
        return NULL;
    /* Evolution at leading order is enough here. */
    us_model *model = model_path ? us_model_read(model_path, error)
                                 : us_model_built_in(header->kind, US_LO, error);
    if (!model)
        return NULL;
    if (!us_kind_check(header->kind, us_model_theory(model), "the model that guides the sampling",
                       error)) {
        us_model_free(model);
        return NULL;
    }
    density->header = header;
    const bool filled = fill(density, model, pool, error);
    us_model_free(model);
    return filled ? density : NULL;
}

static void interpolate(struct us_leg_memo *leg, struct place scale, enum us_beam beam)
{
    const double x = leg->x;
    const struct place at = place_of((log(x / (1 - x)) - FIRST_X) / X_STEP, X_NODES);
    const double *low = &leg->table[(scale.node * X_NODES + at.node) * US_PARTONS];
    const double *high = low + X_NODES * US_PARTONS;
    const double factor = gsl_pow_int(1 - x, FALL) / x;
    for (size_t i = 0; i < US_PARTONS; i++) {
        const double below = low[i] + at.beyond * (low[i + US_PARTONS] - low[i]);
        const double above = high[i] + at.beyond * (high[i + US_PARTONS] - high[i]);
        leg->f[beam != US_ANTIPROTON ? i : US_PARTONS - 1 - i] =
            factor * (below + scale.beyond * (above - below));
    }
}

double us_density_weigh(const us_density *density, const struct us_row *row, const double *weights,
                        struct us_density_memo *memo)
{
    const struct us_event_header *header = density->header;
    struct place scale = place_of_scale(density, row->muf);
    for (size_t i = 0; i < header->leg_count; i++) {
        struct us_leg_memo *leg = &memo->legs[i];
        const double *table = density->tables[row->term][i];
        if (leg->table == table && leg->x == row->x[i] && leg->scale == row->muf)
            continue;
        leg->table = table;
        leg->x = row->x[i];
        leg->scale = row->muf;
        interpolate(leg, scale, header->beams[i]);
    }
    const double *first = memo->legs[0].f;
    const double *second = header->leg_count > 1 ? memo->legs[1].f : NULL;
    double sum = 0;
    for (size_t i = 0; i < header->channel_count; i++) {
        const struct us_channel *channel = &header->channels[i];
        double luminosity = 0;
        for (size_t j = 0; j < channel->entry_count && weights[i] != 0; j++) {
            const struct us_channel_entry *entry = &channel->entries[j];
            luminosity +=
                entry->factor * first[entry->partons[0]] * (second ? second[entry->partons[1]] : 1);
        }
        sum += weights[i] * luminosity;
    }
    if (row->mur != row->muf)
        scale = place_of_scale(density, row->mur);
    const double *alphas = &density->alphas[scale.node];
    return sum * gsl_pow_int(alphas[0] + scale.beyond * (alphas[1] - alphas[0]),
                             header->terms[row->term].alphas);
}
