#include "process/jets/jets.h"

#include <gsl/gsl_math.h>
#include <string.h>

/* Each sector stands for two: the other beam, or the other outgoing parton. */
static const double SECTORS = 2;

static void measure_born(const struct us_jets *jets, const struct us_born_point *point,
                         struct us_jet_hits *hits)
{
    us_jet_measure(&jets->measure, &point->p[US_INCOMING], 2, point->boost, hits);
}

struct born_event {
    struct us_born_point point;
    struct us_jet_hits hits;
    struct us_jet_born born[US_JET_CHANNELS];
    double totals[US_JET_CHANNELS];
};

/* False if it fills no bin. */
static bool draw_born_event(const struct us_jets *jets, const double *u, struct born_event *event)
{
    if (!us_born_draw(&jets->born_region, u, &event->point))
        return false;
    measure_born(jets, &event->point, &event->hits);
    if (event->hits.count == 0)
        return false;
    us_jet_born(event->point.invariants, jets->fks.nf, event->born);
    for (int channel = 0; channel < US_JET_CHANNELS; channel++)
        event->totals[channel] = event->born[channel].total;
    return true;
}

void us_jets_born(const void *state, int variant, const double *u, us_sink *sink)
{
    (void)variant;
    struct born_event event;
    if (draw_born_event(state, u, &event))
        us_jet_emit(sink, &event.hits, US_JET_BORN, event.point.x, event.totals,
                    event.point.weight);
}

/* A kernel on leg 2 is one on leg 1 of the mirror image, so one term serves both. */
static void emit_on_both_legs(us_sink *sink, const struct born_event *event, enum us_jet_term term,
                              double factor)
{
    const double *x = event->point.x;
    const double weight = factor * event->point.weight;
    double mirrored[US_JET_CHANNELS];
    memcpy(mirrored, event->totals, sizeof mirrored);
    mirrored[US_JET_QG] = event->totals[US_JET_GQ];
    mirrored[US_JET_GQ] = event->totals[US_JET_QG];
    us_jet_emit(sink, &event->hits, term, x, event->totals, weight);
    us_jet_emit(sink, &event->hits, term, (const double[]){x[1], x[0]}, mirrored, weight);
}

void us_jets_virtual(const void *state, int variant, const double *u, us_sink *sink)
{
    (void)variant;
    const struct us_jets *jets = state;
    struct born_event event;
    if (!draw_born_event(jets, u, &event))
        return;
    const struct us_row *scales = &event.hits.rows[0]; /* the same for every entry */
    double finite[US_JET_CHANNELS];
    us_jet_loop(event.point.invariants, jets->fks.nf, finite);
    us_fks_virtual(&jets->fks, &event.point, (struct us_fks_trees){event.born, US_JET_CHANNELS, 0},
                   scales->mur, scales->muf, finite);
    us_jet_emit(sink, &event.hits, US_JET_NLO, event.point.x, finite, event.point.weight);
    emit_on_both_legs(sink, &event, US_JET_REMNANT, 1);
    if (jets->fks.beam != 1)
        emit_on_both_legs(sink, &event, US_JET_P0, log(jets->fks.beam));
}

/* Roughly how far an emission moves the jets in ln pT and in rapidity. Inside a jet it only gives
 * that jet a mass. */
static double displacement(const struct us_jets *jets, const struct us_drawn_emission *drawn)
{
    const double radius = jets->measure.definition.radius;
    if (drawn->emission.emitter == US_FROM_BEAM)
        return drawn->emission.xi * sqrt(drawn->width2) / 2;
    return drawn->emission.xi * (2 * drawn->width2 < radius * radius ? drawn->width2 / 4 : 1);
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
    us_jet_measure(&jets->measure, &point.p[US_INCOMING], US_MAX_JETS, born->boost, &hits);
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
    const double *radiation = &u[US_BORN_DIMENSION];
    struct us_drawn_emission drawn = us_fks_draw(variant, shape.mass_over_pt, 0, radiation);
    struct us_born_point point;
    if (!us_fks_is_resolved(&jets->fks, &drawn) ||
        !us_born_place(&jets->real_region, &shape, displacement(jets, &drawn), &point))
        return;
    struct us_jet_hits hits;
    measure_born(jets, &point, &hits);
    const double reach =
        hits.count > 0 ? us_fks_reach(&jets->fks, &point, variant, hits.rows[0].muf) : 0;
    if (reach > us_fks_sector_end(variant))
        drawn = us_fks_draw(variant, shape.mass_over_pt, reach, radiation);
    const double weight = SECTORS * drawn.jacobian * point.weight;
    emit_real(jets, &point, &drawn.emission, US_JET_NLO, weight, sink);
    if (hits.count > 0)
        emit_counter_events(jets, &point, &drawn.emission, &hits, reach, weight, sink);
}

void us_jets_three(const void *state, int variant, const double *u, us_sink *sink)
{
    const struct us_jets *jets = state;
    const struct us_born_shape shape = us_born_shape(&jets->real_region, u);
    const struct us_drawn_emission drawn =
        us_fks_draw(variant, shape.mass_over_pt, 0, &u[US_BORN_DIMENSION]);
    struct us_born_point point;
    if (us_fks_is_resolved(&jets->fks, &drawn) &&
        us_born_place(&jets->real_region, &shape, INFINITY, &point))
        emit_real(jets, &point, &drawn.emission, US_JET_BORN,
                  SECTORS * drawn.jacobian * point.weight, sink);
}
