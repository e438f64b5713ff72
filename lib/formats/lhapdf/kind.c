#include "formats/lhapdf/kind.h"

#include "formats/readers.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Here the down quark's helicity density is clearly negative, and its PDF clearly positive. */
static const double VALENCE_X = 0.2;

static bool has_opposed_quarks(const struct us_lhapdf_member *member)
{
    double xf[US_PARTONS];
    return us_lhapdf_xf(member, sqrt(member->q_min * member->q_max), &VALENCE_X, 1, xf) &&
           xf[US_GLUON + US_DOWN] < 0 && xf[US_GLUON + US_UP] > 0;
}

static bool is_described_as_fragmentation(struct us_lhapdf_keys *keys, const char *name)
{
    /* A description need not be strict YAML. */
    us_error ignored = {0};
    struct us_lhapdf_keys lenient = {
        .entries = keys->entries, .pool = keys->pool, .error = &ignored};
    return strstr(name, "FF") ||
           us_contains(us_lhapdf_text(&lenient, "SetDesc", ""), "fragmentation");
}

bool us_lhapdf_find_kind(struct us_lhapdf_keys *keys, bool tell, struct us_lhapdf_member *member)
{
    static const char *const protons[] = {"2212", "proton", NULL};
    static const char *const no[] = {"false", "no", "0", NULL};
    static const char *const timelike[] = {"timelike", "fragfn", "ff", NULL};
    const char *particle = us_lhapdf_text(keys, "Particle", protons[0]);
    const char *type = us_lhapdf_text(keys, "SetType", ""),
               *spin = us_lhapdf_text(keys, "Polarized", "");
    const bool of_proton = us_name_index(particle, protons) >= 0;
    const bool polarised = *spin && us_name_index(spin, no) < 0;
    if (us_name_index(type, timelike) >= 0 ||
        (!*type && !of_proton && is_described_as_fragmentation(keys, member->name))) {
        member->kind = US_FRAGMENTATION;
        if (polarised)
            return us_node_fail(us_lhapdf_key(keys, "Polarized"), keys->error,
                                "polarised fragmentation functions are not supported");
        if (tell && !*type)
            us_notice(
                keys->error,
                "%s has no SetType; by its name or description it holds fragmentation functions",
                member->name);
        return !keys->failed;
    }
    if (!of_proton)
        return us_node_fail(us_lhapdf_key(keys, "Particle"), keys->error,
                            "the set is for the particle %s; only the PDFs of the proton, %d, are "
                            "supported, and fragmentation functions, which need 'SetType: fragfn'",
                            particle, US_PROTON_ID);
    member->kind =
        polarised || (!*spin && has_opposed_quarks(member)) ? US_POLARISED : US_UNPOLARISED;
    if (tell && member->kind == US_POLARISED && !polarised)
        us_notice(keys->error,
                  "%s has no key Polarized; since its down quark is negative at x = %g, it is "
                  "taken as polarised",
                  member->name, VALENCE_X);
    return !keys->failed;
}

void us_lhapdf_write_kind(enum us_kind_name kind, int64_t particle, struct us_text *text)
{
    us_text_printf(text, "Particle: %" PRId64 "\n%s", particle,
                   kind == US_FRAGMENTATION ? "SetType: fragfn\n"
                   : kind == US_POLARISED   ? "Polarized: true\n"
                                            : "");
}
