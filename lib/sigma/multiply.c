#include "sigma/multiply.h"

#include "math/loops.h"
#include "qcd/coupling.h"
#include "sigma/leg_factor.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>
#include <string.h>

/* One block's contribution to one part, through one operator on each leg. */
struct job {
    const struct us_moment_block *block;
    size_t row; /* bin of the group * name_count + name */
    struct us_contribution contribution;
    size_t serial;
};

struct multiplier {
    const struct us_multiplication *task;
    struct us_pool work;
    struct us_basis basis;
    struct us_pairs pairs;
    size_t job_count, job_capacity;
    struct job *jobs;

    struct us_leg_factor_site site;
    struct us_pool site_pool; /* owns the factors of the scale at hand */
    size_t factor_count, factor_capacity;
    struct us_leg_factor **factors;
    double last_mur, last_alphas;

    /* Sums over blocks and channels, [component][component][re, im][pair]; and one row of them
     * after the second leg, [eigendistribution][re, im][pair]. */
    double *coupled, *halfway;
    bool is_coupled[US_COMPONENTS][US_COMPONENTS];

    struct us_sigma *result;
    struct us_pool *result_pool;
};

static bool add_block(struct multiplier *multiplier, size_t place,
                      const struct us_moment_block *block, us_error *error)
{
    const struct us_multiplication *task = multiplier->task;
    struct us_contribution list[US_MAX_CONTRIBUTIONS];
    const struct us_term_at at = {block->term, block->mur, block->muf};
    const size_t count = us_contributions(task->plan, task->theory, at, list);
    multiplier->jobs =
        us_pool_reserve(&multiplier->work, multiplier->jobs, &multiplier->job_capacity,
                        multiplier->job_count + count, sizeof(struct job), error);
    for (size_t i = 0; multiplier->jobs && i < count; i++) {
        const size_t serial = multiplier->job_count++;
        multiplier->jobs[serial] =
            (struct job){block, place * task->plan->name_count + list[i].name, list[i], serial};
    }
    return multiplier->jobs != NULL;
}

/* 0 for jobs that can be summed before the operators are applied. */
static int compare_work(const struct job *first, const struct job *second)
{
    if (first->block->muf != second->block->muf)
        return first->block->muf < second->block->muf ? -1 : 1;
    if (first->row != second->row)
        return first->row < second->row ? -1 : 1;
    const struct us_kernels *one = first->contribution.kernels,
                            *other = second->contribution.kernels;
    const int by_first_leg = us_kernels_compare(&one[0], &other[0]);
    return by_first_leg ? by_first_leg : us_kernels_compare(&one[1], &other[1]);
}

static int compare_jobs(const void *one, const void *other)
{
    const struct job *first = one, *second = other;
    const int by_work = compare_work(first, second);
    return by_work ? by_work : (first->serial > second->serial) - (first->serial < second->serial);
}

static const struct us_leg_factor *find_factor(struct multiplier *multiplier, size_t leg,
                                               const struct us_kernels *kernels, us_error *error)
{
    for (size_t i = 0; i < multiplier->factor_count; i++) {
        const struct us_leg_factor *known = multiplier->factors[i];
        if (known->leg == leg && us_kernels_compare(&known->kernels, kernels) == 0)
            return known;
    }
    multiplier->factors =
        us_pool_reserve(&multiplier->work, multiplier->factors, &multiplier->factor_capacity,
                        multiplier->factor_count + 1, sizeof(struct us_leg_factor *), error);
    struct us_leg_factor *made = US_NEW(&multiplier->site_pool, 1, struct us_leg_factor, error);
    if (!multiplier->factors || !made)
        return NULL;
    made->leg = leg;
    made->kernels = *kernels;
    multiplier->factors[multiplier->factor_count++] = made;
    return us_leg_factor_make(&multiplier->site, made, &multiplier->site_pool, error) ? made : NULL;
}

/* Jobs that share their operators, and one family of their channels. */
struct batch {
    const struct job *jobs;
    size_t count;
    size_t family;
    const struct us_leg_factor *factors[US_MAX_LEGS]; /* the second is NULL for one hadron */
};

US_INLINE void couple_block(struct multiplier *multiplier, const struct batch *batch,
                            const struct us_moment_block *block, double factor)
{
    const struct us_layout *layout = &multiplier->task->calculation->layout;
    const size_t size = 2 * multiplier->pairs.count;
    for (size_t c = 0; c < layout->channel_count; c++) {
        if (multiplier->task->family_count > 1 && us_channel_family(layout, c) != batch->family)
            continue;
        for (size_t e = 0; e < layout->channels[c].entry_count; e++) {
            const struct us_coupling_entry *entry = &layout->channels[c].entries[e];
            const size_t a = (size_t)entry->components[0], b = (size_t)entry->components[1];
            if (!batch->factors[0]->has_row[a] ||
                (batch->factors[1] && !batch->factors[1]->has_row[b]))
                continue;
            double *sum = multiplier->coupled + (a * US_COMPONENTS + b) * size;
            if (!multiplier->is_coupled[a][b])
                memset(sum, 0, size * sizeof *sum);
            multiplier->is_coupled[a][b] = true;
            us_add_scaled(sum, factor * entry->factor, block->moments + c * size, size);
        }
    }
}

/* Applies the second leg's operator to one row of the coupled sums; NULL marks an empty column. */
US_INLINE void apply_second(struct multiplier *multiplier, const struct us_leg_factor *second,
                            size_t a, const double *columns[US_INPUTS])
{
    const size_t size = 2 * multiplier->pairs.count;
    for (size_t b = 0; b < US_COMPONENTS; b++) {
        if (!multiplier->is_coupled[a][b])
            continue;
        const double *coupled = multiplier->coupled + (a * US_COMPONENTS + b) * size;
        if (!second)
            columns[0] = coupled;
        for (size_t eigen = 0; second && eigen < US_INPUTS; eigen++) {
            if (!second->elements[b][eigen])
                continue;
            double *column = multiplier->halfway + eigen * size;
            if (!columns[eigen])
                memset(column, 0, size * sizeof *column);
            columns[eigen] = column;
            us_add_product(column, coupled, second->elements[b][eigen], multiplier->pairs.count);
        }
    }
}

US_INLINE bool apply_factors(struct multiplier *multiplier, const struct batch *batch,
                             us_error *error)
{
    const size_t count = multiplier->pairs.count;
    const size_t part = batch->jobs->row * multiplier->task->family_count + batch->family;
    struct us_sigma *sigma = &multiplier->result[part];
    for (size_t a = 0; a < US_COMPONENTS; a++) {
        const double *columns[US_INPUTS] = {0};
        apply_second(multiplier, batch->factors[1], a, columns);
        for (size_t first = 0; first < US_INPUTS; first++) {
            const double *element = batch->factors[0]->elements[a][first];
            for (size_t second = 0; element && second < US_INPUTS; second++) {
                if (!columns[second])
                    continue;
                double *block = us_sigma_block(sigma, first * US_INPUTS + second, count,
                                               multiplier->result_pool, error);
                if (!block)
                    return false;
                us_add_product(block, element, columns[second], count);
            }
        }
    }
    return true;
}

US_INLINE void run_batch_body(struct multiplier *multiplier, const struct batch *batch, bool *ok,
                              us_error *error)
{
    const struct us_multiplication *task = multiplier->task;
    memset(multiplier->is_coupled, 0, sizeof multiplier->is_coupled);
    for (size_t j = 0; j < batch->count; j++) {
        const struct job *job = &batch->jobs[j];
        const double mur = task->plan->variation.xmur * job->block->mur;
        if (mur != multiplier->last_mur)
            *ok = us_alphas(task->theory, mur, &multiplier->last_alphas, error);
        if (!*ok)
            return;
        multiplier->last_mur = mur;
        const double coupling =
            us_contribution_coupling(&job->contribution, multiplier->last_alphas);
        couple_block(multiplier, batch, job->block,
                     job->contribution.coefficient / (double)task->calculation->tally.trials *
                         coupling);
    }
    *ok = apply_factors(multiplier, batch, error);
}

US_DISPATCH(run_batch,
            (struct multiplier * multiplier, const struct batch *batch, bool *ok, us_error *error),
            (multiplier, batch, ok, error))

/* Runs the jobs from *next on that have the same factorisation scale. */
static bool run_scale(struct multiplier *multiplier, size_t *next, us_error *error)
{
    const double muf = multiplier->jobs[*next].block->muf;
    bool ok = true;
    while (ok && *next < multiplier->job_count && multiplier->jobs[*next].block->muf == muf) {
        struct batch batch = {.jobs = &multiplier->jobs[*next], .count = 1};
        while (*next + batch.count < multiplier->job_count &&
               compare_work(batch.jobs, batch.jobs + batch.count) == 0)
            batch.count++;
        *next += batch.count;
        for (size_t leg = 0; ok && leg < multiplier->task->contour->leg_count; leg++) {
            batch.factors[leg] =
                find_factor(multiplier, leg, &batch.jobs->contribution.kernels[leg], error);
            ok = batch.factors[leg] != NULL;
        }
        for (; ok && batch.family < multiplier->task->family_count; batch.family++)
            run_batch(multiplier, &batch, &ok, error);
    }
    multiplier->factor_count = 0;
    us_pool_free(&multiplier->site_pool);
    return ok;
}

static bool run_scales(struct multiplier *multiplier, size_t *next, us_error *error)
{
    const struct job *jobs = multiplier->jobs;
    struct us_leg_factor_site *site = &multiplier->site;
    double scales[US_SCALES_AT_ONCE];
    size_t count = 0;
    for (size_t j = *next; j < multiplier->job_count && count < US_SCALES_AT_ONCE; j++)
        if (j == *next || jobs[j].block->muf != jobs[j - 1].block->muf)
            scales[count++] = multiplier->task->plan->variation.xmuf * jobs[j].block->muf;
    bool ok = true;
    for (size_t leg = 0; ok && leg < multiplier->task->contour->leg_count; leg++)
        ok = us_operator_set_scales(site->operators[leg], scales, count, error) &&
             us_operator_set_rule(site->operators[leg], &site->group->rules[leg], error);
    for (site->scale = 0; ok && site->scale < count; site->scale++)
        ok = run_scale(multiplier, next, error);
    return ok;
}

static bool run_jobs(struct multiplier *multiplier, us_error *error)
{
    if (multiplier->job_count == 0)
        return true;
    qsort(multiplier->jobs, multiplier->job_count, sizeof *multiplier->jobs, compare_jobs);
    const size_t size = 2 * multiplier->pairs.count;
    us_operator **operators = multiplier->site.operators;
    for (size_t leg = 0; leg < US_MAX_LEGS; leg++)
        operators[leg] =
            us_operator_new((struct us_leg){.theory = multiplier->task->theory}, error);
    multiplier->coupled =
        US_NEW(&multiplier->work, US_COMPONENTS * US_COMPONENTS * size, double, error);
    multiplier->halfway = US_NEW(&multiplier->work, US_INPUTS * size, double, error);
    bool ok = operators[0] && operators[1] && multiplier->coupled && multiplier->halfway;
    for (size_t next = 0; ok && next < multiplier->job_count;)
        ok = run_scales(multiplier, &next, error);
    for (size_t leg = 0; leg < US_MAX_LEGS; leg++)
        us_operator_free(operators[leg]);
    return ok;
}

struct us_sigma *us_multiply_group(const struct us_multiplication *task, struct us_pool *pool,
                                   us_error *error)
{
    const struct us_group *group = &task->contour->groups[task->group];
    const size_t rows = group->bin_count * task->plan->name_count * task->family_count;
    struct multiplier multiplier = {
        .task = task, .result = US_NEW(pool, rows, struct us_sigma, error), .result_pool = pool};
    us_basis_init(&multiplier.basis, task->theory);
    multiplier.site = (struct us_leg_factor_site){
        .basis = &multiplier.basis, .group = group, .pairs = &multiplier.pairs};
    bool ok = multiplier.result && us_pairs_init(&multiplier.pairs, group, task->contour->leg_count,
                                                 &multiplier.work, error);
    for (size_t place = 0; place < group->bin_count; place++) {
        const struct us_grid_bin *bin = us_calculation_bin(task->calculation, group->bins[place]);
        for (size_t b = 0; ok && bin && b < bin->block_count; b++)
            ok = add_block(&multiplier, place, &bin->blocks[b], error);
    }
    ok = ok && run_jobs(&multiplier, error);
    us_pool_free(&multiplier.work);
    return ok ? multiplier.result : NULL;
}
