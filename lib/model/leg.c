#include "model/leg.h"

#include "math/arithmetic.h"

#include <string.h>

/* More than one stream uses; beyond that the oldest is computed again. */
enum { CACHED_KERNELS = 24 };

static const double NOTABLE_MOMENTUM = 1e-4;

struct node {
    struct us_mellin_point point;
    const struct us_kernel *kernels[CACHED_KERNELS];
    struct us_formula_moments moments[CACHED_KERNELS];
    size_t computed;
    double complex evolved[US_PARTONS];
};

struct us_operator {
    struct us_pool pool;
    struct us_leg leg;
    us_evolver *evolver;
    size_t scale_count, node_count;
    double *scales;
    struct node *nodes;
    struct us_evolution *evolutions; /* [node][scale] */
    double *input_moments;           /* [US_INPUTS][re, im][node], and room for the nodes */
    size_t node_capacity, evolution_capacity, input_capacity;
    struct us_evolution product;
    /* The evolved input at one scale, which serves all kernels there. */
    size_t evolved_scale;
};

double us_leg_pole(struct us_leg leg)
{
    return fmax(us_kinds[leg.theory->kind].pole[leg.theory->order], us_input_pole(leg.input));
}

int us_kernels_compare(const struct us_kernels *first, const struct us_kernels *second)
{
    for (size_t f = 0; f < US_MAX_FACTORS; f++) {
        const struct us_kernel *one = first->factors[f], *other = second->factors[f];
        if (one != other)
            return strcmp(one ? one->name : "", other ? other->name : "");
    }
    return first->nf - second->nf;
}

us_operator *us_operator_new(struct us_leg leg, us_error *error)
{
    us_operator *op = US_NEW_OWNER(us_operator, error);
    if (op)
        *op = (us_operator){.pool = op->pool, .leg = leg};
    return op;
}

void us_operator_free(us_operator *op)
{
    if (!op)
        return;
    us_evolver_free(op->evolver);
    us_pool_free(&op->pool);
}

bool us_operator_set_scales(us_operator *op, const double *scales, size_t count, us_error *error)
{
    us_evolver_free(op->evolver);
    op->evolver = us_evolver_new(op->leg.theory, scales, count, error);
    us_pool_release(&op->pool, op->scales);
    op->scales = us_pool_copy(&op->pool, scales, count, sizeof *scales, error);
    op->scale_count = count;
    return op->evolver && op->scales;
}

bool us_operator_set_rule(us_operator *op, const struct us_rule *rule, us_error *error)
{
    const size_t n = rule->count, input_size = US_INPUTS * 2 * n;
    op->node_count = n;
    op->evolved_scale = SIZE_MAX;
    if (!US_RESERVE(&op->pool, op->nodes, op->node_capacity, n, error) ||
        !US_RESERVE(&op->pool, op->evolutions, op->evolution_capacity, n * op->scale_count,
                    error) ||
        !US_RESERVE(&op->pool, op->input_moments, op->input_capacity, input_size + 2 * n, error))
        return false;
    for (size_t j = 0; j < n; j++) {
        struct node *node = &op->nodes[j];
        /* The kernels do not depend on the scales. */
        if (node->point.z != rule->z[j]) {
            node->point.z = rule->z[j];
            node->point.has_basis = false;
            node->computed = 0;
        }
        if (!us_evolver_at(op->evolver, rule->z[j], op->evolutions + j * op->scale_count, error))
            return false;
    }
    const struct us_nodes nodes = us_rule_nodes(rule, op->input_moments + input_size);
    if (op->leg.input)
        us_input_moments(op->leg.input, &nodes, op->input_moments);
    return true;
}

static const struct us_formula_moments *cached_moments(struct node *node,
                                                       const struct us_kernel *kernel)
{
    for (size_t k = 0; k < node->computed && k < CACHED_KERNELS; k++)
        if (node->kernels[k] == kernel)
            return &node->moments[k];
    const size_t place = node->computed++ % CACHED_KERNELS;
    node->kernels[place] = kernel;
    us_kernel_moments(kernel, &node->point, &node->moments[place]);
    return &node->moments[place];
}

const struct us_evolution *us_operator_matrix(us_operator *op, const struct us_kernels *kernels,
                                              size_t scale, size_t node)
{
    const int nf = us_kernel_nf(kernels->nf, op->leg.theory, op->scales[scale]);
    const struct us_evolution *result = &op->evolutions[node * op->scale_count + scale];
    for (int f = US_MAX_FACTORS - 1; f >= 0; f--) {
        if (!kernels->factors[f])
            continue;
        const struct us_flavour_matrix kernel =
            us_formula_matrix(cached_moments(&op->nodes[node], kernels->factors[f]), nf);
        struct us_flavour_rows rows;
        us_flavour_rows_of(result, nf, &rows);
        us_flavour_rows_apply(&kernel, &rows, &op->product);
        result = &op->product;
    }
    return result;
}

/* Most inputs of a derivative are zero. */
static void evolve_node(const us_operator *op, size_t scale, size_t node, const double *moments,
                        double complex evolved[US_PARTONS])
{
    const size_t n = op->node_count, inputs = us_theory_input_count(op->leg.theory);
    const struct us_evolution *matrix = &op->evolutions[node * op->scale_count + scale];
    memset(evolved, 0, US_PARTONS * sizeof *evolved);
    for (size_t i = 0; i < inputs; i++) {
        const double complex input =
            us_complex(moments[2 * i * n + node], moments[(2 * i + 1) * n + node]);
        for (size_t parton = 0; input != 0 && parton < US_PARTONS; parton++)
            evolved[parton] += us_cmul(matrix->element[parton][i], input);
    }
}

static void put_node(const double complex partons[US_PARTONS], size_t node, size_t n,
                     double *moments)
{
    for (size_t parton = 0; parton < US_PARTONS; parton++) {
        moments[2 * parton * n + node] = creal(partons[parton]);
        moments[(2 * parton + 1) * n + node] = cimag(partons[parton]);
    }
}

void us_operator_apply(const us_operator *op, size_t scale, const double *moments, double *evolved)
{
    for (size_t j = 0; j < op->node_count; j++) {
        double complex partons[US_PARTONS];
        evolve_node(op, scale, j, moments, partons);
        put_node(partons, j, op->node_count, evolved);
    }
}

void us_operator_moments(us_operator *op, const struct us_kernels *kernels, size_t scale,
                         double *moments)
{
    const size_t n = op->node_count;
    const int nf = us_kernel_nf(kernels->nf, op->leg.theory, op->scales[scale]);
    for (size_t j = 0; scale != op->evolved_scale && j < n; j++)
        evolve_node(op, scale, j, op->input_moments, op->nodes[j].evolved);
    op->evolved_scale = scale;
    for (size_t j = 0; j < n; j++) {
        double complex convolved[US_PARTONS];
        const double complex *result = op->nodes[j].evolved;
        for (int f = US_MAX_FACTORS - 1; f >= 0; f--) {
            if (!kernels->factors[f])
                continue;
            const struct us_flavour_matrix kernel =
                us_formula_matrix(cached_moments(&op->nodes[j], kernels->factors[f]), nf);
            us_flavour_matrix_apply(&kernel, nf, result, convolved);
            result = convolved;
        }
        put_node(result, j, n, moments);
    }
}

/* The momentum of all partons at the scale, less that at q0; NAN if it diverges. */
static double momentum_change(struct us_leg leg, double scale)
{
    us_error ignored = {0};
    double complex z = 2, weight = 1;
    const double scales[] = {leg.theory->q0, scale};
    us_operator *op = us_leg_pole(leg) < 2 ? us_operator_new(leg, &ignored) : NULL;
    double change = NAN;
    if (op && us_operator_set_scales(op, scales, US_COUNT(scales), &ignored) &&
        us_operator_set_rule(op, &(struct us_rule){1, &z, &weight}, &ignored)) {
        double before[2 * US_PARTONS] = {0}, after[2 * US_PARTONS] = {0};
        us_operator_moments(op, &(struct us_kernels){0}, 0, before);
        us_operator_moments(op, &(struct us_kernels){0}, 1, after);
        change = 0;
        for (size_t parton = 0; parton < US_PARTONS; parton++)
            change += after[2 * parton] - before[2 * parton];
    }
    us_operator_free(op);
    return change;
}

bool us_leg_notice_dropped_quark(struct us_leg leg, double scale, const us_error *error)
{
    const int nf = us_theory_nf(leg.theory, leg.theory->q0);
    if (leg.theory->kind != US_UNPOLARISED || us_theory_nf(leg.theory, scale) >= nf)
        return false;
    const double change = momentum_change(leg, scale);
    if (fabs(change) < NOTABLE_MOMENTUM)
        return false;
    const int quark = nf - US_LIGHT_QUARKS - 1;
    us_notice(
        error,
        "warning: %g GeV is not above the %s mass, %g GeV, where that quark's PDF is dropped; "
        "the momentum of all partons there differs by %+.2g from that at q0",
        scale, us_heavy_quark_names[quark], leg.theory->masses[quark], change);
    return true;
}
