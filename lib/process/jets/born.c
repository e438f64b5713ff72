/* Two partons to two: the trees with their colour correlations, and the crossings of the loops. */
#include "math/vector.h"
#include "process/jets/reactions.h"

#include <string.h>

#define N US_COLOURS
#define V US_GLUON_COLOURS

static const struct us_reaction reactions[] = {
    {US_JET_GG, US_GLUONS, {0, 1, 2, 3}, 1, 1, 0},         /* g g */
    {US_JET_GG, US_ONE_LINE, {2, 3, 0, 1}, 1, 0, 2},       /* q qbar */
    {US_JET_QG, US_ONE_LINE, {2, 0, 1, 3}, 2, 1, 0},       /* q g */
    {US_JET_GQ, US_ONE_LINE, {2, 1, 0, 3}, 2, 1, 0},       /* q g */
    {US_JET_QR, US_TWO_LINES, {2, 0, 3, 1}, 2, 1, 0},      /* q r */
    {US_JET_QQ, US_EQUAL_LINES, {2, 0, 3, 1}, 1, 1, 0},    /* q q */
    {US_JET_QQBAR, US_EQUAL_LINES, {2, 0, 1, 3}, 2, 1, 0}, /* q qbar */
    {US_JET_QQBAR, US_TWO_LINES, {1, 0, 2, 3}, 2, -1, 1},  /* r rbar */
    {US_JET_QQBAR, US_ONE_LINE, {1, 0, 2, 3}, 1, 1, 0},    /* g g */
    {US_JET_QRBAR, US_TWO_LINES, {2, 0, 1, 3}, 2, 1, 0},   /* q rbar */
};

/* A squared amplitude, and -T_i . T_j times it for these pairs of legs. The pairs 13 and 12 equal
 * 02 and 03. */
struct tree {
    double total;
    double pair01, pair23, pair02, pair03;
};

/* A colour ordering radiates from neighbours only. */
US_INLINE struct tree gluons(double s, double t, double u)
{
    const double s2 = s * s, t2 = t * t, u2 = u * u;
    const double common = 4 * N * N * V * (s2 * s2 + t2 * t2 + u2 * u2) / (s2 * t2 * u2);
    const double pair01 = common * N / 2 * (t2 + u2);
    return (struct tree){common * (s2 + t2 + u2), pair01, pair01, common * N / 2 * (s2 + u2),
                         common * N / 2 * (s2 + t2)};
}

/* Two colour orderings, and the amplitude with photons in place of gluons. */
US_INLINE struct tree one_line(double s, double t, double u)
{
    const double common = 2 * N * V * (t * t + u * u) / (t * u);
    const double direct = common * u * u / (s * s);
    const double crossed = common * t * t / (s * s);
    const double abelian = common / (N * N);
    return (struct tree){
        .total = direct + crossed - abelian,
        .pair01 = ((N * N + 1) * abelian - direct - crossed) / (2 * N),
        .pair23 = N / 2 * (direct + crossed),
        .pair02 = N / 2 * (direct - abelian),
        .pair03 = N / 2 * (crossed - abelian),
    };
}

US_INLINE struct tree two_lines(double s, double t, double u)
{
    const double total = 2 * V * (t * t + u * u) / (s * s);
    const double within = -total / (2 * N);
    return (struct tree){total, within, within, total / N, total * (N / 2 - 1 / N)};
}

US_INLINE struct tree equal_lines(double s, double t, double u)
{
    const struct tree direct = two_lines(s, t, u);
    const struct tree crossed = two_lines(u, t, s);
    const double interference = -4 * V / N * t * t / (s * u);
    const double pair01 = direct.pair01 + crossed.pair03 - interference / (2 * N);
    return (struct tree){
        .total = direct.total + crossed.total + interference,
        .pair01 = pair01,
        .pair23 = pair01,
        .pair02 = direct.pair02 + crossed.pair02 + interference * (N + 1 / N) / 2,
        .pair03 = direct.pair03 + crossed.pair01 - interference / (2 * N),
    };
}

US_INLINE struct tree tree_of(enum us_amplitude amplitude, struct us_mandelstam legs)
{
    switch (amplitude) {
    case US_GLUONS:
        return gluons(legs.s, legs.t, legs.u);
    case US_ONE_LINE:
        return one_line(legs.s, legs.t, legs.u);
    case US_TWO_LINES:
        return two_lines(legs.s, legs.t, legs.u);
    default:
        return equal_lines(legs.s, legs.t, legs.u);
    }
}

/* Fills each leg's parton, with the outgoing two exchanged in arrangement 1, and returns the
 * invariants of leg 0. That of partons i and j is s, t or u as i XOR j is 1, 2 or 3. */
US_INLINE struct us_mandelstam arrange(const struct us_reaction *reaction, int arrangement,
                                       struct us_mandelstam invariants,
                                       int partons[US_BORN_PARTONS])
{
    const double by_pair[] = {0, 1, invariants.t / invariants.s, invariants.u / invariants.s};
#pragma GCC unroll 4
    for (int leg = 0; leg < US_BORN_PARTONS; leg++) {
        const int parton = reaction->partons[leg];
        partons[leg] = parton < US_INCOMING ? parton : parton ^ arrangement;
    }
    return (struct us_mandelstam){by_pair[partons[0] ^ partons[1]],
                                  by_pair[partons[0] ^ partons[2]],
                                  by_pair[partons[0] ^ partons[3]]};
}

US_INLINE void add_antenna(struct us_jet_born *born, int i, int j, double value)
{
    born->antennae[i < j ? i : j][i < j ? j : i] += value;
}

/* Also fills each leg's parton. */
US_INLINE void add_tree(const struct us_reaction *reaction, int arrangement,
                        struct us_mandelstam invariants, int nf, int partons[US_BORN_PARTONS],
                        struct us_jet_born *sum)
{
    const double factor = us_reaction_factor(reaction, nf) / 2;
    const struct tree tree =
        tree_of(reaction->amplitude, arrange(reaction, arrangement, invariants, partons));
    sum->total += factor * tree.total;
#pragma GCC unroll 4
    for (int leg = us_first_gluon_leg(reaction->amplitude); leg < US_BORN_PARTONS; leg++)
        sum->gluon[partons[leg]] += factor * tree.total;
    add_antenna(sum, partons[0], partons[1], factor * tree.pair01);
    add_antenna(sum, partons[2], partons[3], factor * tree.pair23);
    add_antenna(sum, partons[0], partons[2], factor * tree.pair02);
    add_antenna(sum, partons[1], partons[3], factor * tree.pair02);
    add_antenna(sum, partons[0], partons[3], factor * tree.pair03);
    add_antenna(sum, partons[1], partons[2], factor * tree.pair03);
}

void us_jet_born(struct us_mandelstam invariants, int nf, struct us_jet_born born[US_JET_CHANNELS])
{
    memset(born, 0, US_JET_CHANNELS * sizeof *born);
    /* Unrolled, all the indices are constants. */
#pragma GCC unroll 16
    for (size_t i = 0; i < US_COUNT(reactions); i++)
#pragma GCC unroll 2
        for (int arrangement = 0; arrangement < reactions[i].arrangements; arrangement++) {
            int partons[US_BORN_PARTONS];
            add_tree(&reactions[i], arrangement, invariants, nf, partons,
                     &born[reactions[i].channel]);
        }
}

void us_jet_born_flows(struct us_mandelstam invariants, int nf, int observed,
                       struct us_jet_flow flows[US_BORN_FLOWS],
                       struct us_jet_born born[US_BORN_FLOWS])
{
    memset(born, 0, US_BORN_FLOWS * sizeof *born);
#pragma GCC unroll 16
    for (size_t i = 0; i < US_COUNT(reactions); i++)
#pragma GCC unroll 2
        for (int arrangement = 0; arrangement < reactions[i].arrangements; arrangement++) {
            int partons[US_BORN_PARTONS];
            add_tree(&reactions[i], arrangement, invariants, nf, partons, born++);
            *flows++ = (struct us_jet_flow){reactions[i].channel,
                                            us_tag_of(&reactions[i], partons, observed)};
        }
}

void us_jet_loop_flows(struct us_mandelstam invariants, int nf, double loop[US_BORN_FLOWS])
{
    for (size_t i = 0; i < US_COUNT(reactions); i++) {
        const struct us_reaction *reaction = &reactions[i];
        const double factor = us_reaction_factor(reaction, nf) / 2;
        for (int arrangement = 0; arrangement < reaction->arrangements; arrangement++) {
            int partons[US_BORN_PARTONS];
            const struct us_mandelstam legs = arrange(reaction, arrangement, invariants, partons);
            *loop++ = factor == 0 ? 0 : factor * us_loop_amplitude(reaction->amplitude, legs, nf);
        }
    }
}

void us_jet_loop(struct us_mandelstam invariants, int nf, double loop[US_JET_CHANNELS])
{
    double flows[US_BORN_FLOWS];
    us_jet_loop_flows(invariants, nf, flows);
    memset(loop, 0, US_JET_CHANNELS * sizeof *loop);
    for (size_t i = 0, flow = 0; i < US_COUNT(reactions); i++)
        for (int arrangement = 0; arrangement < reactions[i].arrangements; arrangement++)
            loop[reactions[i].channel] += flows[flow++];
}
