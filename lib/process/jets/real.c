/* Two partons to three (Berends, Kleiss, De Causmaecker, Gastmans and Wu, Phys. Lett. B103 (1981)
 * 124), written by colour orderings as in Mangano and Parke, hep-th/0509223. */
#include "math/vector.h"
#include "process/jets/reactions.h"

#define N US_COLOURS
#define V US_GLUON_COLOURS

static const struct us_reaction reactions[] = {
    {US_JET_GG, US_GLUONS, {0, 1, 2, 3, 4}, 1, 1, 0},         /* g g g */
    {US_JET_GG, US_ONE_LINE, {2, 3, 0, 1, 4}, 3, 0, 2},       /* q qbar g */
    {US_JET_QG, US_ONE_LINE, {2, 0, 1, 3, 4}, 3, 1, 0},       /* q g g */
    {US_JET_QG, US_TWO_LINES, {2, 0, 3, 4, 1}, 6, -1, 1},     /* q r rbar */
    {US_JET_QG, US_EQUAL_LINES, {2, 0, 3, 4, 1}, 3, 1, 0},    /* q q qbar */
    {US_JET_GQ, US_ONE_LINE, {2, 1, 0, 3, 4}, 3, 1, 0},       /* q g g */
    {US_JET_GQ, US_TWO_LINES, {2, 1, 3, 4, 0}, 6, -1, 1},     /* q r rbar */
    {US_JET_GQ, US_EQUAL_LINES, {2, 1, 3, 4, 0}, 3, 1, 0},    /* q q qbar */
    {US_JET_QR, US_TWO_LINES, {2, 0, 3, 1, 4}, 6, 1, 0},      /* q r g */
    {US_JET_QQ, US_EQUAL_LINES, {2, 0, 3, 1, 4}, 3, 1, 0},    /* q q g */
    {US_JET_QQBAR, US_EQUAL_LINES, {2, 0, 1, 3, 4}, 6, 1, 0}, /* q qbar g */
    {US_JET_QQBAR, US_TWO_LINES, {1, 0, 2, 3, 4}, 6, -1, 1},  /* r rbar g */
    {US_JET_QQBAR, US_ONE_LINE, {1, 0, 2, 3, 4}, 1, 1, 0},    /* g g g */
    {US_JET_QRBAR, US_TWO_LINES, {2, 0, 1, 3, 4}, 6, 1, 0},   /* q rbar g */
};

/* The first three are cyclic: they are all that differ if two outgoing partons are alike. */
enum { ARRANGEMENTS = 6 };
static const int arrangements[ARRANGEMENTS][US_REAL_PARTONS] = {
    {0, 1, 2, 3, 4}, {0, 1, 3, 4, 2}, {0, 1, 4, 2, 3},
    {0, 1, 3, 2, 4}, {0, 1, 2, 4, 3}, {0, 1, 4, 3, 2},
};

/* 2 p_i . p_j with all momenta outgoing, and its inverse. */
struct invariants {
    double s[US_REAL_PARTONS][US_REAL_PARTONS];
    double inverse[US_REAL_PARTONS][US_REAL_PARTONS];
};

/* The sum over the orderings of gluons i, j and k of the poles of a chain from a to b. */
US_INLINE double chains(const struct invariants *at, int a, int b, int i, int j, int k)
{
    const double *from = at->inverse[a];
    const double *to = at->inverse[b];
    const double ij = at->inverse[i][j], jk = at->inverse[j][k], ik = at->inverse[i][k];
    return ij * jk * (from[i] * to[k] + from[k] * to[i]) +
           ik * jk * (from[i] * to[j] + from[j] * to[i]) +
           ij * ik * (from[j] * to[k] + from[k] * to[j]);
}

/* Each ring is a chain from parton 0 to its neighbour on one side. */
US_INLINE double gluons(const struct invariants *at)
{
    double helicities = 0;
#pragma GCC unroll 5
    for (int i = 0; i < US_REAL_PARTONS; i++)
#pragma GCC unroll 4
        for (int j = 0; j < i; j++) {
            const double square = at->s[i][j] * at->s[i][j];
            helicities += square * square;
        }
    const double *close = at->inverse[0];
    const double rings =
        close[1] * chains(at, 0, 1, 2, 3, 4) + close[2] * chains(at, 0, 2, 1, 3, 4) +
        close[3] * chains(at, 0, 3, 1, 2, 4) + close[4] * chains(at, 0, 4, 1, 2, 3);
    return 2 * N * N * N * V * helicities * rings;
}

/* Three gluons in a chain, two in a chain and one like a photon, and all three like photons. */
US_INLINE double one_line(const struct invariants *at, const int *legs)
{
    const int a = legs[0], b = legs[1];
    const double *from = at->inverse[a];
    const double *to = at->inverse[b];
    double helicities = 0, mixed = 0, abelian = at->s[a][b];
#pragma GCC unroll 3
    for (int n = 0; n < 3; n++) {
        const int i = legs[2 + n], j = legs[2 + (n + 1) % 3], k = legs[2 + (n + 2) % 3];
        const double ai = at->s[a][i], bi = at->s[b][i];
        helicities += ai * bi * (ai * ai + bi * bi);
        mixed += from[i] * to[i] * at->inverse[j][k] * (from[j] * to[k] + from[k] * to[j]);
        abelian *= from[i] * to[i];
    }
    const double ordered = from[b] * chains(at, a, b, legs[2], legs[3], legs[4]);
    return 2 * V * helicities * (N * N * ordered - mixed + (1 + 1 / (N * N)) * abelian);
}

US_INLINE double eikonal(const struct invariants *at, int i, int j, int gluon)
{
    return at->s[i][j] * at->inverse[i][gluon] * at->inverse[j][gluon];
}

/* Two pairs that partition the four quarks. */
struct pairing {
    double eikonal, squares, product, inverse;
};

US_INLINE struct pairing pairing(const struct invariants *at, int a, int b, int c, int d, int gluon)
{
    const double ab = at->s[a][b], cd = at->s[c][d];
    return (struct pairing){eikonal(at, a, b, gluon) + eikonal(at, c, d, gluon), ab * ab + cd * cd,
                            ab * cd, at->inverse[a][b] * at->inverse[c][d]};
}

/* `lines` pairs each quark with its own antiquark, and `alike` with the other quark. */
US_INLINE double scattering(struct pairing lines, struct pairing alike, struct pairing across)
{
    return 2 * V * (alike.squares + across.squares) * lines.inverse *
           ((N - 2 / N) * across.eikonal + 2 / N * alike.eikonal - 1 / N * lines.eikonal);
}

US_INLINE double four_quarks(const struct invariants *at, const int *legs, bool equal)
{
    const struct pairing lines = pairing(at, legs[0], legs[1], legs[2], legs[3], legs[4]);
    const struct pairing alike = pairing(at, legs[0], legs[2], legs[1], legs[3], legs[4]);
    const struct pairing across = pairing(at, legs[0], legs[3], legs[1], legs[2], legs[4]);
    if (!equal)
        return scattering(lines, alike, across);
    const double interference =
        2 * V / N * alike.squares * (lines.product + across.product - alike.product) *
        lines.inverse * across.inverse *
        ((N + 1 / N) * alike.eikonal - 1 / N * (lines.eikonal + across.eikonal));
    return scattering(lines, alike, across) + scattering(across, alike, lines) + interference;
}

/* Also fills each leg's parton. */
US_INLINE double squared_amplitude(const struct invariants *at, const struct us_reaction *reaction,
                                   const int *arrangement, int legs[US_REAL_PARTONS])
{
#pragma GCC unroll 5
    for (int leg = 0; leg < US_REAL_PARTONS; leg++)
        legs[leg] = arrangement[reaction->partons[leg]];
    if (reaction->amplitude == US_GLUONS)
        return gluons(at);
    if (reaction->amplitude == US_ONE_LINE)
        return one_line(at, legs);
    return four_quarks(at, legs, reaction->amplitude == US_EQUAL_LINES);
}

/* The product with an incoming momentum, without the cancellation close to that beam. */
US_INLINE double with_beam(struct us_momentum beam, struct us_momentum p)
{
    const double larger = p.e + fabs(p.z);
    return beam.e * (beam.z * p.z > 0 ? us_pt2(p) / larger : larger);
}

/* The diagonal is never read. */
US_INLINE void find_invariants(const struct us_momentum *p, struct invariants *at)
{
#pragma GCC unroll 5
    for (int i = 0; i < US_REAL_PARTONS; i++)
#pragma GCC unroll 4
        for (int j = 0; j < i; j++) {
            const bool crossed = j < US_INCOMING && i >= US_INCOMING;
            at->s[i][j] = at->s[j][i] =
                crossed ? -2 * with_beam(p[j], p[i]) : 2 * us_dot4(p[i], p[j]);
            at->inverse[i][j] = at->inverse[j][i] = 1 / at->s[i][j];
        }
}

/* Fills real[channel][tags]; with one tag, nothing is observed. */
US_INLINE void add_reactions(const struct us_momentum *p, int nf, int tags, int observed,
                             double *real)
{
    struct invariants at;
    find_invariants(p, &at);
    for (int i = 0; i < US_JET_CHANNELS * tags; i++)
        real[i] = 0;
        /* Unrolled, all the indices are constants. */
#pragma GCC unroll 16
    for (size_t i = 0; i < US_COUNT(reactions); i++) {
        const struct us_reaction *reaction = &reactions[i];
        const double factor = us_reaction_factor(reaction, nf) * (1.0 / ARRANGEMENTS);
#pragma GCC unroll 6
        for (int j = 0; j < reaction->arrangements; j++) {
            int legs[US_REAL_PARTONS];
            const double value = factor * squared_amplitude(&at, reaction, arrangements[j], legs);
            real[(int)reaction->channel * tags +
                 (tags > 1 ? (int)us_tag_of(reaction, legs, observed) : 0)] += value;
        }
    }
}

US_INLINE void sum_reactions_body(const struct us_momentum *p, int nf, double *real)
{
    add_reactions(p, nf, 1, 0, real);
}

US_INLINE void sum_tagged_body(const struct us_momentum *p, int nf, double *real)
{
    add_reactions(p, nf, US_JET_TAGS, US_INCOMING, real);
}

US_DISPATCH(sum_reactions, (const struct us_momentum *p, int nf, double *real), (p, nf, real))
US_DISPATCH(sum_tagged, (const struct us_momentum *p, int nf, double *real), (p, nf, real))

void us_jet_real(const struct us_momentum p[US_REAL_PARTONS], int nf, double real[US_JET_CHANNELS])
{
    sum_reactions(p, nf, real);
}

void us_jet_real_tagged(const struct us_momentum p[US_REAL_PARTONS], int nf, int observed,
                        double real[US_JET_CHANNELS][US_JET_TAGS])
{
    struct us_momentum ordered[US_REAL_PARTONS] = {p[0], p[1], p[2], p[3], p[4]};
    ordered[observed] = p[US_INCOMING];
    ordered[US_INCOMING] = p[observed];
    sum_tagged(ordered, nf, (double *)real);
}
