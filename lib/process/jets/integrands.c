#include "process/jets/jets.h"

#include <gsl/gsl_math.h>

/* Each sector stands for two: the other beam, or the other outgoing parton. */
static const double SECTORS = 2;

static void measure_born(const struct us_jets *jets, const struct us_born_point *point,
                         struct us_jet_hits *hits)
{
    us_jet_measure(&jets->measure, &point->p[US_MAX_LEGS], 2, point->boost, hits);
}

/* False if it fills no bin. */
static bool draw_born_event(const struct us_jets *jets, const double *u,
                            struct us_born_point *point, struct us_jet_hits *hits)
{
    if (!us_born_draw(&jets->born_region, u, point))
        return false;
    measure_born(jets, point, hits);
    return hits->count > 0;
}

static void totals_of(const struct us_jet_born *born, double *totals)
{
    for (int channel = 0; channel < US_JET_CHANNELS; channel++)
        totals[channel] = born[channel].total;
}

void us_jets_born(const void *state, int variant, const double *u, us_sink *sink)
{
    (void)variant;
    const struct us_jets *jets = state;
    struct us_born_point point;
    struct us_jet_hits hits;
    if (!draw_born_event(jets, u, &point, &hits))
        return;
    struct us_jet_born born[US_JET_CHANNELS];
    double weights[US_JET_CHANNELS];
    us_jet_born(point.invariants, jets->fks.nf, born);
    totals_of(born, weights);
    us_jet_emit(sink, &hits, US_JET_BORN, point.x, weights, point.weight);
}

/* A kernel on leg 2 is one on leg 1 of the mirror image, so one term serves both. */
static void emit_on_both_legs(us_sink *sink, const struct us_jet_hits *hits, enum us_jet_term term,
                              const double *x, const struct us_jet_born *born, double factor)
{
    double weights[US_JET_CHANNELS];
    totals_of(born, weights);
    us_jet_emit(sink, hits, term, x, weights, factor);
    weights[US_JET_QG] = born[US_JET_GQ].total;
    weights[US_JET_GQ] = born[US_JET_QG].total;
    us_jet_emit(sink, hits, term, (const double[]){x[1], x[0]}, weights, factor);
}

void us_jets_virtual(const void *state, int variant, const double *u, us_sink *sink)
{
    (void)variant;
    const struct us_jets *jets = state;
    struct us_born_point point;
    struct us_jet_hits hits;
    if (!draw_born_event(jets, u, &point, &hits))
        return;
    struct us_jet_born born[US_JET_CHANNELS];
    double finite[US_JET_CHANNELS];
    us_jet_born(point.invariants, jets->fks.nf, born);
    us_fks_virtual(&jets->fks, &point, born, hits.rows[0].mur, hits.rows[0].muf, finite);
    us_jet_emit(sink, &hits, US_JET_NLO, point.x, finite, point.weight);
    emit_on_both_legs(sink, &hits, US_JET_REMNANT, point.x, born, point.weight);
    if (jets->fks.beam != 1)
        emit_on_both_legs(sink, &hits, US_JET_P0, point.x, born,
                          point.weight * log(jets->fks.beam));
}

/* Draws an emission with v < reach, or within its sector if that is more. The density rises
 * towards both limits and towards xi = 1, and is flat in ln v beyond the knee, pT^2 / s of the Born
 * point. Only half the azimuth is needed. */
static struct us_emission draw_emission(enum us_emitter emitter, double knee, double reach,
                                        const double *u, double *jacobian)
{
    const double span = log1p(GSL_MAX(reach, us_fks_sector_end(emitter)) / knee);
    const double v = knee * expm1(span * u[1] * u[1]);
    const double azimuth = M_PI * u[2];
    const double xi = u[0] * u[0] * (3 - 2 * u[0]);
    *jacobian = SECTORS * 6 * u[0] * (1 - u[0]) * 2 * u[1] * span * (v + knee);
    return (struct us_emission){emitter, xi, v, cos(azimuth), sin(azimuth)};
}

/* Roughly how far an emission moves the jets in ln pT and in rapidity. Inside a jet it only gives
 * that jet a mass. */
static double displacement(const struct us_jets *jets, const struct us_emission *emission,
                           double knee)
{
    const double distance2 = emission->v / knee;
    const double radius = jets->measure.definition.radius;
    if (emission->emitter == US_FROM_BEAM)
        return emission->xi * sqrt(distance2) / 2;
    return emission->xi * (2 * distance2 < radius * radius ? distance2 / 4 : 1);
}

/* Beyond the cutoff, rounding would spoil the cancellations. */
static bool is_resolved(const struct us_jets *jets, const struct us_emission *emission, double knee)
{
    return emission->xi > jets->cutoff && emission->xi < 1 && emission->v > jets->cutoff * knee;
}

static void emit_real(const struct us_jets *jets, const struct us_born_point *born,
                      const struct us_emission *emission, enum us_jet_term term, double weight,
                      us_sink *sink)
{
    if (emission->v >= us_fks_sector_end(emission->emitter))
        return;
    const struct us_real_point point = us_real_point(born, emission);
    if (point.x[0] >= 1 || point.x[1] >= 1)
        return;
    struct us_jet_hits hits;
    double real[US_JET_CHANNELS];
    us_jet_measure(&jets->measure, &point.p[US_MAX_LEGS], US_MAX_JETS, born->boost, &hits);
    if (hits.count > 0 && us_fks_real(&jets->fks, &point, emission, real))
        us_jet_emit(sink, &hits, term, point.x, real, weight);
}

static void emit_counter_events(const struct us_jets *jets, const struct us_born_point *point,
                                const struct us_emission *emission, const struct us_jet_hits *hits,
                                double reach, double weight, us_sink *sink)
{
    const bool soft = emission->xi < jets->fks.soft;
    const bool collinear = emission->v < reach;
    if (!soft && !collinear)
        return;
    struct us_fks_limits limits;
    us_fks_limits(&jets->fks, point, emission, &limits);
    if (soft) {
        for (int channel = 0; channel < US_JET_CHANNELS && collinear; channel++)
            limits.soft[channel] -= limits.both[channel];
        us_jet_emit(sink, hits, US_JET_NLO, point->x, limits.soft, -weight);
    }
    if (collinear) {
        const double z = emission->emitter == US_FROM_BEAM ? 1 - emission->xi : 1;
        us_jet_emit(sink, hits, US_JET_NLO, (const double[]){point->x[0] / z, point->x[1]},
                    limits.collinear, -weight);
    }
}

void us_jets_subtracted(const void *state, int variant, const double *u, us_sink *sink)
{
    const struct us_jets *jets = state;
    const struct us_born_shape shape = us_born_shape(&jets->real_region, u);
    const double knee = gsl_pow_2(1 / shape.mass_over_pt);
    double jacobian = 0;
    struct us_emission emission = draw_emission(variant, knee, 0, &u[US_BORN_DIMENSION], &jacobian);
    struct us_born_point point;
    if (!us_born_place(&jets->real_region, &shape, displacement(jets, &emission, knee), &point))
        return;
    struct us_jet_hits hits;
    measure_born(jets, &point, &hits);
    const double reach =
        hits.count > 0 ? us_fks_reach(&jets->fks, &point, variant, hits.rows[0].muf) : 0;
    if (reach > us_fks_sector_end(variant))
        emission = draw_emission(variant, knee, reach, &u[US_BORN_DIMENSION], &jacobian);
    if (!is_resolved(jets, &emission, knee))
        return;
    emit_real(jets, &point, &emission, US_JET_NLO, jacobian * point.weight, sink);
    if (hits.count > 0)
        emit_counter_events(jets, &point, &emission, &hits, reach, jacobian * point.weight, sink);
}

void us_jets_three(const void *state, int variant, const double *u, us_sink *sink)
{
    const struct us_jets *jets = state;
    struct us_born_point point;
    if (!us_born_draw(&jets->real_region, u, &point))
        return;
    const double knee = point.pt * point.pt / point.invariants.s;
    double jacobian = 0;
    const struct us_emission emission =
        draw_emission(variant, knee, 0, &u[US_BORN_DIMENSION], &jacobian);
    if (is_resolved(jets, &emission, knee))
        emit_real(jets, &point, &emission, US_JET_BORN, jacobian * point.weight, sink);
}
