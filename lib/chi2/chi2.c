/* The value of the chi-square, and pseudo-data with its covariance; state.h gives the method. */
#include "chi2/state.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

const char *const us_scaling_names[] = {"fixed", "t0", "hera", NULL};

/* The logarithmic term cannot fall below minus this for each point unless the theory is, on
 * average, ten orders of magnitude under the data. */
static const double OFFSET_PER_POINT = 50;

static bool set_up(us_chi2 *chi2, us_error *error)
{
    const struct us_chi2_setup *setup = &chi2->setup;
    const size_t count = chi2->point_count = us_point_count(setup->sets, setup->set_count);
    if (count == 0)
        return us_fail(error, "no data point is left; loosen the cuts");
    chi2->sets = US_NEW(&chi2->pool, setup->set_count, struct chi2_set, error);
    chi2->points = US_NEW(&chi2->pool, count, struct chi2_point, error);
    chi2->data = US_NEW(&chi2->pool, count, double, error);
    chi2->t0 = US_NEW(&chi2->pool, count, double, error);
    chi2->scratch = US_NEW(&chi2->pool, count, double, error);
    chi2->residuals = US_NEW(&chi2->pool, count, double, error);
    if (!chi2->residuals || !chi2->sets || !chi2->points || !chi2->data || !chi2->t0 ||
        !chi2->scratch)
        return false;
    size_t point = 0;
    for (size_t set = 0; set < setup->set_count; set++) {
        chi2->sets[set].first = point;
        for (size_t i = 0; i < chi2_set_size(chi2, set); i++, point++) {
            const double value = setup->sets[set].values[i];
            chi2->points[point].measured = chi2->data[point] = chi2->t0[point] = value;
        }
    }
    return us_chi2_plan(chi2, error);
}

/* It is not yet factored. */
static us_chi2 *create(const struct us_chi2_setup *setup, us_error *error)
{
    us_chi2 *chi2 = US_NEW_OWNER(us_chi2, error);
    if (!chi2)
        return NULL;
    chi2->setup = *setup;
    if (set_up(chi2, error))
        return chi2;
    us_chi2_free(chi2);
    return NULL;
}

us_chi2 *us_chi2_new_at(const struct us_chi2_setup *setup, const double *t0, us_error *error)
{
    us_chi2 *chi2 = create(setup, error);
    if (chi2 && t0 && setup->scaling == US_SCALING_T0)
        memcpy(chi2->t0, t0, chi2->point_count * sizeof(double));
    if (chi2 && us_chi2_rescale(chi2, chi2->t0, error))
        return chi2;
    us_chi2_free(chi2);
    return NULL;
}

us_chi2 *us_chi2_new(const struct us_chi2_setup *setup, us_error *error)
{
    return us_chi2_new_at(setup, NULL, error);
}

static void copy_factors(const struct chi2_group *from, const struct chi2_group *to)
{
    const size_t order = from->dense ? from->point_count : from->source_count;
    memcpy(to->sources, from->sources, from->source_count * from->point_count * sizeof(double));
    memcpy(to->factor, from->factor, order * order * sizeof(double));
    memcpy(to->weights, from->weights, from->point_count * sizeof(double));
}

us_chi2 *us_chi2_clone(const us_chi2 *chi2, us_error *error)
{
    const size_t count = chi2->point_count;
    us_chi2 *clone = create(&chi2->setup, error);
    if (!clone)
        return NULL;
    memcpy(clone->t0, chi2->t0, count * sizeof(double));
    memcpy(clone->data, chi2->data, count * sizeof(double));
    memcpy(clone->points, chi2->points, count * sizeof *chi2->points);
    memcpy(clone->bridge_solved, chi2->bridge_solved,
           chi2->bridges.source_count * count * sizeof(double));
    copy_factors(&chi2->bridges, &clone->bridges);
    for (size_t index = 0; index < chi2->group_count; index++)
        copy_factors(&chi2->groups[index], &clone->groups[index]);
    clone->factored = chi2->factored;
    return clone;
}

us_chi2 *us_chi2_variant(const us_chi2 *chi2, const struct us_chi2_setup *setup, us_error *error)
{
    us_chi2 *variant = us_chi2_new_at(setup, chi2->t0, error);
    if (variant)
        memcpy(variant->data, chi2->data, chi2->point_count * sizeof(double));
    return variant;
}

struct us_chi2_setup us_chi2_setup_of(const us_chi2 *chi2)
{
    return chi2->setup;
}

void us_chi2_free(us_chi2 *chi2)
{
    if (chi2)
        us_pool_free(&chi2->pool);
}

double us_chi2_offset(const us_chi2 *chi2)
{
    const bool needed = chi2->setup.scaling == US_SCALING_HERA;
    return needed ? OFFSET_PER_POINT * (double)chi2->point_count : 0;
}

const double *us_chi2_data(const us_chi2 *chi2)
{
    return chi2->data;
}

bool us_chi2_set_t0(us_chi2 *chi2, const double *t0, us_error *error)
{
    const size_t size = chi2->point_count * sizeof(double);
    if (chi2->setup.scaling != US_SCALING_T0 || (chi2->factored && memcmp(chi2->t0, t0, size) == 0))
        return true;
    memcpy(chi2->t0, t0, size);
    return us_chi2_rescale(chi2, chi2->t0, error);
}

/* Makes the factors fit this theory, which only the HERA scaling looks at. */
static bool refresh(us_chi2 *chi2, const double *theory, us_error *error)
{
    if (chi2->setup.scaling == US_SCALING_HERA)
        return us_chi2_rescale(chi2, theory, error);
    return chi2->factored || us_chi2_rescale(chi2, chi2->t0, error);
}

static void solve_triangle(const double *factor, size_t order, enum CBLAS_TRANSPOSE transpose,
                           double *vector)
{
    cblas_dtrsv(CblasRowMajor, CblasLower, transpose, CblasNonUnit, (int)order, factor, (int)order,
                vector, 1);
}

/* shifts = sources . by_point */
static void project(struct chi2_group *group, const double *by_point)
{
    cblas_dgemv(CblasRowMajor, CblasNoTrans, (int)group->source_count, (int)group->point_count, 1,
                group->sources, (int)group->point_count, by_point, 1, 0, group->shifts, 1);
}

/* by_point += sign * sources^T . shifts */
static void spread(const struct chi2_group *group, double sign, double *by_point)
{
    cblas_dgemv(CblasRowMajor, CblasTrans, (int)group->source_count, (int)group->point_count, sign,
                group->sources, (int)group->point_count, group->shifts, 1, 1, by_point, 1);
}

/* Returns the group's chi-square, by the formulas in state.h. It leaves any shifts b, the whitened
 * residuals (w - A^T b, or L^-1 r), and z = C^-1 r as each point's `solved`. */
static double solve_group(us_chi2 *chi2, struct chi2_group *group)
{
    const size_t count = group->point_count;
    const size_t sources = group->source_count;
    double *solved = chi2->scratch;
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        group->whitened[i] = chi2->residuals[group->points[i]] * group->weights[i];
    if (group->dense) {
        solve_triangle(group->factor, count, CblasNoTrans, group->whitened);
    } else if (sources > 0) {
        project(group, group->whitened);
        solve_triangle(group->factor, sources, CblasNoTrans, group->shifts);
        solve_triangle(group->factor, sources, CblasTrans, group->shifts);
        spread(group, -1, group->whitened);
        sum = cblas_ddot((int)sources, group->shifts, 1, group->shifts, 1);
    }
    for (size_t i = 0; i < count; i++) {
        solved[i] = group->whitened[i] * group->weights[i];
        sum += group->whitened[i] * group->whitened[i];
    }
    if (group->dense)
        solve_triangle(group->factor, count, CblasTrans, solved);
    for (size_t i = 0; i < count; i++)
        chi2->points[group->points[i]].solved = solved[i];
    return sum;
}

void us_chi2_solve_groups(us_chi2 *chi2)
{
    for (size_t index = 0; index < chi2->group_count; index++) {
        struct chi2_group *group = &chi2->groups[index];
        group->value = group->point_count > 0 ? solve_group(chi2, group) : 0;
    }
}

void us_chi2_find_shifts(us_chi2 *chi2)
{
    for (size_t index = 0; index < chi2->group_count; index++) {
        struct chi2_group *group = &chi2->groups[index];
        if (!group->dense || group->source_count == 0 || group->point_count == 0)
            continue;
        for (size_t i = 0; i < group->point_count; i++)
            chi2->scratch[i] = chi2->points[group->points[i]].solved;
        project(group, chi2->scratch);
    }
}

bool us_chi2_evaluate(us_chi2 *chi2, const double *theory, double *value, us_error *error)
{
    const bool hera = chi2->setup.scaling == US_SCALING_HERA;
    chi2->evaluated = false;
    for (size_t i = 0; i < chi2->point_count; i++)
        if (!isfinite(theory[i]))
            return us_fail(error, "the theory for point %zu is not finite", i);
    if (!refresh(chi2, theory, error))
        return false;
    chi2->logarithm = 0;
    for (size_t i = 0; hera && i < chi2->point_count; i++)
        chi2->logarithm += us_chi2_logarithm(&chi2->points[i]);
    for (size_t i = 0; i < chi2->point_count; i++)
        chi2->residuals[i] = theory[i] - chi2->data[i];
    double sum = chi2->logarithm + us_chi2_shift_bridges(chi2);
    us_chi2_solve_groups(chi2);
    for (size_t index = 0; index < chi2->group_count; index++)
        sum += chi2->groups[index].value;
    if (!isfinite(sum) || (hera && chi2->logarithm <= -us_chi2_offset(chi2)))
        return us_fail(error, "the theory is too far from the data for a chi-square; "
                              "check the model and the units");
    if (value)
        *value = sum;
    chi2->evaluated = true;
    return true;
}

bool us_chi2_evaluate_parts(us_chi2 *chi2, const double *theory, size_t part_count, double *values,
                            us_error *error)
{
    if (!us_chi2_evaluate(chi2, theory, NULL, error))
        return false;
    memset(values, 0, part_count * sizeof *values);
    for (size_t index = 0; index < chi2->group_count; index++)
        values[chi2->groups[index].part] += chi2->groups[index].value;
    return true;
}

/* With standard normal numbers u and v, both L u and D^(1/2) (u + A^T v) have the covariance C. */
static void add_noise(us_chi2 *chi2, struct chi2_group *group, gsl_rng *rng)
{
    const int count = (int)group->point_count;
    double *noise = group->whitened;
    for (int i = 0; i < count; i++)
        noise[i] = gsl_ran_gaussian_ziggurat(rng, 1);
    if (group->dense) {
        cblas_dtrmv(CblasRowMajor, CblasLower, CblasNoTrans, CblasNonUnit, count, group->factor,
                    count, noise, 1);
    } else if (group->source_count > 0) {
        for (size_t k = 0; k < group->source_count; k++)
            group->shifts[k] = gsl_ran_gaussian_ziggurat(rng, 1);
        spread(group, 1, noise);
    }
    for (int i = 0; i < count; i++)
        chi2->data[group->points[i]] += noise[i] / group->weights[i];
}

bool us_chi2_fluctuate(us_chi2 *chi2, const double *centre, gsl_rng *rng, us_error *error)
{
    chi2->evaluated = false;
    for (size_t i = 0; i < chi2->point_count; i++)
        chi2->data[i] = centre ? centre[i] : chi2->points[i].measured;
    if (!rng)
        return true;
    if (!refresh(chi2, chi2->data, error))
        return false;
    for (size_t index = 0; index < chi2->group_count; index++)
        if (chi2->groups[index].point_count > 0)
            add_noise(chi2, &chi2->groups[index], rng);
    us_chi2_add_bridge_noise(chi2, rng);
    return true;
}
