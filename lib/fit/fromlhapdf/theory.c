#include "fit/fromlhapdf/theory.h"

#include "formats/lhapdf/grid.h"
#include "qcd/kind.h"

#include <limits.h>
#include <math.h>

/* A model with a variable number of flavours needs a bottom mass; this one is never reached. */
static const double NEVER = 1e10;
/* A table of alpha_s that differs by less than this from AlphaS_MZ confirms it. */
static const double ALPHAS_AGREEMENT = 2e-5;

static bool is_at(double knot, double mass)
{
    return fabs(knot / mass - 1) < US_LHAPDF_KNOT_ROUNDING;
}

static bool lacks(const struct us_lhapdf_keys *keys, const char *set, const char *key)
{
    return !keys->failed &&
           us_fail(keys->error, "%s.info: the set does not give %s; add it", set, key);
}

static bool read_order(struct us_lhapdf_keys *keys, const char *set, struct us_theory *theory)
{
    int order = us_lhapdf_integer(keys, "OrderQCD", 0, INT_MAX, -1);
    if (order < 0)
        order = us_lhapdf_integer(keys, "AlphaS_OrderQCD", 0, INT_MAX, -1);
    if (order < 0)
        return lacks(keys, set, "OrderQCD");
    if (order > US_NNLO)
        us_notice(keys->error, "%s is beyond NNLO; the model evolves at NNLO", set);
    theory->order = order > US_NNLO ? US_NNLO : (enum us_order)order;
    return true;
}

static bool read_masses(struct us_lhapdf_keys *keys, const struct us_lhapdf_member *member,
                        struct us_theory *theory)
{
    static const char *const mass_keys[US_HEAVY_QUARKS] = {"MCharm", "MBottom", "MTop"};
    const struct us_lhapdf_flavours *flavours = &member->flavours;
    const struct us_lhapdf_flavours stated = us_lhapdf_pdf_flavours(keys);
    const bool fixed = flavours->fixed || flavours->most <= US_LIGHT_QUARKS;
    if (stated.fixed != flavours->fixed ||
        (stated.most != flavours->most && us_lhapdf_key(keys, "NumFlavors")))
        us_notice(keys->error,
                  "the grid of %s has %s%d flavours, unlike its keys; the model follows the grid",
                  member->name, fixed ? "" : "up to ", flavours->most);
    theory->fixed_nf = fixed ? flavours->most : US_VARIABLE_NF;
    for (int quark = US_CHARM; quark <= US_TOP; quark++) {
        double *mass = &theory->masses[quark - US_CHARM];
        *mass = !fixed && quark < US_TOP ? NEVER : INFINITY;
        if (fixed || quark > flavours->most)
            continue;
        /* LHAPDF's default would only be a guess at the mass that the set was made with. */
        const char *key = mass_keys[quark - US_CHARM];
        if (!us_lhapdf_key(keys, key) && isnan(us_lhapdf_quark_key(keys, "Threshold", quark)))
            return lacks(keys, member->name, key);
        *mass = flavours->thresholds[quark];
        if (us_lhapdf_key(keys, key) && !is_at(*mass, flavours->masses[quark]))
            us_notice(keys->error,
                      "%s has a threshold at %g GeV for %s = %g; the model takes it for the mass",
                      member->name, *mass, key, flavours->masses[quark]);
    }
    return true;
}

/* AlphaS_MZ is sometimes a nominal value, but otherwise more exact than the table. */
static void read_alphas(struct us_lhapdf_keys *keys, const struct us_lhapdf_alphas *alphas,
                        struct us_theory *theory)
{
    const double stated = us_lhapdf_number(keys, "AlphaS_MZ", NAN);
    const double z_mass = us_lhapdf_number(keys, "MZ", US_Z_MASS);
    const struct us_knots *q = &alphas->q;
    const double reached =
        q->count > 0 ? fmin(fmax(z_mass, q->values[0]), q->values[q->count - 1]) : z_mass;
    const double value = us_lhapdf_alphas(alphas, reached);
    const bool trusted = reached == z_mass ? fabs(value - stated) < ALPHAS_AGREEMENT : stated > 0;
    theory->alphas_scale = trusted ? z_mass : reached;
    theory->alphas_value = trusted ? stated : value;
}

bool us_lhapdf_theory(const struct us_lhapdf_member *member, struct us_pool *pool,
                      struct us_theory *theory, us_error *error)
{
    struct us_lhapdf_keys keys = {.entries = member->entries, .pool = pool, .error = error};
    *theory = (struct us_theory){.q0 = member->q_min, .kind = member->kind, .bottom_input = true};
    if (!read_order(&keys, member->name, theory) || !read_masses(&keys, member, theory))
        return false;
    read_alphas(&keys, &member->alphas, theory);
    for (int quark = 0; quark < US_HEAVY_QUARKS; quark++)
        if (is_at(member->q_min, theory->masses[quark]))
            theory->q0 = theory->masses[quark];
    if (theory->order > us_kinds[theory->kind].highest_across_masses &&
        theory->fixed_nf == US_VARIABLE_NF)
        us_notice(error,
                  "at NNLO a model of %s cannot cross a quark mass; for scales beyond those about "
                  "q0, give it a fixed nf",
                  us_kinds[theory->kind].plural);
    if (member->has_other_partons)
        us_notice(error, "%s has photons or leptons, which are left out", member->name);
    return !keys.failed;
}

double us_lhapdf_same_side(const struct us_lhapdf_member *member, const struct us_theory *theory,
                           double q)
{
    for (int quark = 0; quark < US_HEAVY_QUARKS; quark++) {
        const double mass = theory->masses[quark];
        for (size_t k = 0; k < member->q.count && is_at(q, mass); k++) {
            const double knot = member->q.values[k];
            if (is_at(knot, mass))
                return q > mass || knot == member->q_min ? fmax(q, knot)
                                                         : fmin(q, nextafter(knot, 0));
        }
    }
    return q;
}
