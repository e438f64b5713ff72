/* The way from q0 to all the scales is cut into stages of one flavour number: first those above
 * q0, then those below it. Non-singlets have closed forms; the singlet is in singlet.c. */
#include "qcd/evolution.h"

#include "base/pool.h"
#include "math/arithmetic.h"
#include "qcd/coupling.h"
#include "qcd/kind.h"
#include "qcd/matching.h"
#include "qcd/singlet.h"

#include <stdlib.h>

/* A place at which the operator is wanted. */
struct stop {
    double scale;
    size_t index; /* among the caller's scales */
    double alphas;
    double integrals[US_LOOPS]; /* from the start of the stage */
};

struct stage {
    int nf;
    int direction;
    double alphas;       /* at its start */
    double alphas_above; /* the mass at which it starts; 0 if it starts at q0 */
    const struct stop *stops;
    size_t stop_count;
    bool continues; /* to a mass */
    struct stop end;
};

struct us_evolver {
    struct us_pool pool;
    const struct us_kind *kind;
    enum us_order order;
    size_t stage_count;
    struct stage stages[US_HEAVY_QUARKS + 2];
};

static int by_rising_scale(const void *first, const void *second)
{
    const double a = ((const struct stop *)first)->scale, b = ((const struct stop *)second)->scale;
    return (a > b) - (a < b);
}

static int by_falling_scale(const void *first, const void *second)
{
    return -by_rising_scale(first, second);
}

static void place_stop(const struct us_theory *theory, const struct stage *stage, double alphas,
                       struct stop *stop)
{
    const struct us_running running = us_running_of(theory->order, stage->nf);
    stop->alphas = alphas;
    us_running_integrals(&running, stage->alphas, alphas, stop->integrals);
}

static bool can_cross(const struct us_theory *theory, int nf, int direction, double goal,
                      us_error *error)
{
    const struct us_kind *kind = &us_kinds[theory->kind];
    const int quark = nf - US_LIGHT_QUARKS - (direction < 0);
    return theory->order <= kind->highest_across_masses ||
           us_fail(
               error,
               "the way from q0 to %g GeV crosses the %s mass, where the step of %s is not known "
               "at NNLO; give the model a fixed 'nf' in place of 'masses', or use NLO",
               goal, us_heavy_quark_names[quark], kind->plural);
}

/* Adds the stages that lead from q0 through the stops, which are in the order of travel. */
static bool plan_stages(us_evolver *evolver, const struct us_theory *theory, int direction,
                        struct stop *stops, size_t count, us_error *error)
{
    struct us_coupling start = {us_theory_nf(theory, theory->q0), theory->q0, 0};
    if (!us_alphas(theory, theory->q0, &start.alphas, error))
        return false;
    double alphas_above = 0;
    for (size_t next = 0; next < count;) {
        struct stage *stage = &evolver->stages[evolver->stage_count++];
        *stage = (struct stage){.nf = start.nf,
                                .direction = direction,
                                .alphas = start.alphas,
                                .alphas_above = alphas_above,
                                .stops = stops + next};
        for (; next < count && us_theory_nf(theory, stops[next].scale) == start.nf; next++) {
            struct us_coupling coupling = start;
            if (!us_coupling_run(theory, &coupling, stops[next].scale, error))
                return false;
            place_stop(theory, stage, coupling.alphas, &stops[next]);
            stage->end = stops[next];
            stage->stop_count++;
        }
        stage->continues = next < count;
        if (stage->continues) {
            if (!can_cross(theory, start.nf, direction, stops[next].scale, error))
                return false;
            if (!us_coupling_run_to_mass(theory, &start, direction, error))
                return false;
            place_stop(theory, stage, start.alphas, &stage->end);
            us_coupling_match(theory, &start, direction);
            alphas_above = direction > 0 ? start.alphas : stage->end.alphas;
        }
    }
    return true;
}

static bool plan(us_evolver *evolver, const struct us_theory *theory, const double *scales,
                 size_t count, us_error *error)
{
    struct stop *stops = US_NEW(&evolver->pool, count, struct stop, error);
    if (!stops)
        return false;
    size_t above = 0, below = count;
    for (size_t i = 0; i < count; i++) {
        if (!us_scale_check(scales[i], error))
            return false;
        stops[scales[i] >= theory->q0 ? above++ : --below] =
            (struct stop){.scale = scales[i], .index = i};
    }
    qsort(stops, above, sizeof *stops, by_rising_scale);
    qsort(stops + above, count - above, sizeof *stops, by_falling_scale);
    evolver->kind = &us_kinds[theory->kind];
    evolver->order = theory->order;
    return plan_stages(evolver, theory, 1, stops, above, error) &&
           plan_stages(evolver, theory, -1, stops + above, count - above, error);
}

us_evolver *us_evolver_new(const struct us_theory *theory, const double *scales, size_t scale_count,
                           us_error *error)
{
    us_evolver *evolver = US_NEW_OWNER(us_evolver, error);
    if (!evolver)
        return NULL;
    if (plan(evolver, theory, scales, scale_count, error))
        return evolver;
    us_evolver_free(evolver);
    return NULL;
}

void us_evolver_free(us_evolver *evolver)
{
    if (evolver)
        us_pool_free(&evolver->pool);
}

/* At lower orders the densities are continuous at a mass. */
static bool has_steps(const us_evolver *evolver)
{
    return evolver->kind->matching && evolver->order >= evolver->kind->matching_order;
}

/* What depends on z alone. */
struct moments {
    struct us_formula_moments splitting[US_LOOPS];
    struct us_formula_moments matching;
};

static void moments_at(const us_evolver *evolver, double complex z, struct moments *moments)
{
    struct us_mellin_point point;
    point.z = z;
    point.has_basis = false;
    for (int loop = 0; loop <= (int)evolver->order; loop++)
        us_kernel_moments(evolver->kind->splitting[loop], &point, &moments->splitting[loop]);
    if (has_steps(evolver))
        us_kernel_moments(evolver->kind->matching, &point, &moments->matching);
}

/* The operator at q0. Quarks above its flavour number are dropped by the first stage. */
static const struct us_evolution inputs = {{
    [US_GLUON] = {[US_INPUT_G] = 1},
    [US_GLUON + US_UP] = {[US_INPUT_UV] = 1, [US_INPUT_UBAR] = 1},
    [US_GLUON + US_DOWN] = {[US_INPUT_DV] = 1, [US_INPUT_DBAR] = 1},
    [US_GLUON - US_UP] = {[US_INPUT_UBAR] = 1},
    [US_GLUON - US_DOWN] = {[US_INPUT_DBAR] = 1},
    [US_GLUON + US_STRANGE] = {[US_INPUT_S] = 1},
    [US_GLUON - US_STRANGE] = {[US_INPUT_SBAR] = 1},
    [US_GLUON + US_CHARM] = {[US_INPUT_C] = 1},
    [US_GLUON - US_CHARM] = {[US_INPUT_CBAR] = 1},
    [US_GLUON + US_BOTTOM] = {[US_INPUT_B] = 1},
    [US_GLUON - US_BOTTOM] = {[US_INPUT_BBAR] = 1},
}};

/* The operator from the start of a stage to a stop; false if it overflows. */
static bool reach(struct us_singlet_walk *walk, const struct us_flavour_matrix *splitting,
                  const struct stop *stop, struct us_flavour_matrix *step)
{
    double complex plus = 0, minus = 0, valence = 0;
    for (int loop = 0; loop <= (int)walk->order; loop++) {
        plus += stop->integrals[loop] * splitting[loop].plus;
        minus += stop->integrals[loop] * splitting[loop].minus;
        valence += stop->integrals[loop] * splitting[loop].valence;
    }
    step->plus = us_cexp(plus);
    step->minus = minus == plus ? step->plus : us_cexp(minus);
    step->valence = valence == minus ? step->minus : us_cexp(valence);

    const struct us_singlet singlet = us_singlet_reach(walk, stop->alphas, stop->integrals[0]);
    step->qq = singlet.qq;
    step->qg = singlet.qg;
    step->gq = singlet.gq;
    step->gg = singlet.gg;

    /* The product of all the stages must stay finite too. */
    const double largest = 1e75;
    return us_magnitude(step->plus) + us_magnitude(step->minus) + us_magnitude(step->valence) +
               us_magnitude(step->qq) + us_magnitude(step->qg) + us_magnitude(step->gq) +
               us_magnitude(step->gg) <
           largest;
}

/* Takes `present` from the start of the stage to its end, if another follows. */
static bool run_stage(const us_evolver *evolver, const struct stage *stage,
                      const struct moments *moments, struct us_evolution *present,
                      struct us_evolution *operators)
{
    struct us_flavour_matrix splitting[US_LOOPS], step;
    for (int loop = 0; loop <= (int)evolver->order; loop++)
        splitting[loop] = us_formula_matrix(&moments->splitting[loop], stage->nf);
    struct us_flavour_rows rows;
    us_flavour_rows_of(present, stage->nf, &rows);
    struct us_singlet_walk walk;
    us_singlet_start(&walk, evolver->order, stage->nf, splitting, stage->alphas, stage->end.alphas);

    for (size_t i = 0; i < stage->stop_count; i++) {
        const struct stop *stop = &stage->stops[i];
        if (!reach(&walk, splitting, stop, &step))
            return false;
        us_flavour_rows_apply(&step, &rows, &operators[stop->index]);
    }
    if (!stage->continues)
        return true;
    if (!reach(&walk, splitting, &stage->end, &step))
        return false;
    us_flavour_rows_apply(&step, &rows, present);
    return true;
}

static void cross_mass(const us_evolver *evolver, const struct stage *stage,
                       const struct moments *moments, struct us_evolution *present)
{
    if (!has_steps(evolver))
        return;
    const struct us_matching matching = us_matching_of(
        &moments->matching, gsl_pow_int(stage->alphas_above, (int)evolver->kind->matching_order));
    for (int input = 0; input < US_INPUTS; input++) {
        if (stage->direction > 0)
            us_match_up(&matching, stage->nf - 1, present, input);
        else
            us_match_down(&matching, stage->nf, present, input);
    }
}

bool us_evolver_at(const us_evolver *evolver, double complex z, struct us_evolution *operators,
                   us_error *error)
{
    struct moments moments;
    struct us_evolution present;
    moments_at(evolver, z, &moments);
    for (size_t i = 0; i < evolver->stage_count; i++) {
        const struct stage *stage = &evolver->stages[i];
        if (stage->alphas_above == 0)
            present = inputs;
        else
            cross_mass(evolver, stage, &moments, &present);
        if (!run_stage(evolver, stage, &moments, &present, operators))
            return us_fail(error,
                           "the evolution overflows at z = %g%+gi, too near a pole; keep "
                           "the contour right of z = %g and away from the real axis",
                           creal(z), cimag(z), evolver->kind->pole[evolver->order]);
    }
    return true;
}

bool us_evolution_at(const struct us_theory *theory, double complex z, const double *scales,
                     size_t scale_count, struct us_evolution *operators, us_error *error)
{
    us_evolver *evolver = us_evolver_new(theory, scales, scale_count, error);
    const bool done = evolver && us_evolver_at(evolver, z, operators, error);
    us_evolver_free(evolver);
    return done;
}
