#include "grid/masses.h"
#include "model/built_in.h"

#include <math.h>

/* So that 1.414214 passes for sqrt(2). */
static const double SAME_MASS = 1e-6;

bool us_same_masses(const struct us_event_header *first, const struct us_event_header *second)
{
    bool same = first->masses.evolution == second->masses.evolution;
    for (int quark = 0; quark < US_MASSIVE_QUARKS; quark++)
        same = same && first->masses.values[quark] == second->masses.values[quark];
    return same;
}

static bool has_variable_flavours(const struct us_event_header *header)
{
    return us_has_masses(header) && header->nf == US_VARIABLE_NF;
}

/* In FONLL the massive and the massless terms may stop at different orders, and the subtraction
 * fails if a varied scale crosses a mass. */
bool us_masses_allow_variation(const struct us_event_header *header, us_error *error)
{
    return !has_variable_flavours(header) ||
           us_fail(error, "the scales of FONLL events cannot be varied, since their logarithms "
                          "would be incomplete; those of the schemes ffn and zero-mass can");
}

static bool check_fixed(const struct us_event_header *header, const struct us_pdf *pdf,
                        us_error *error)
{
    return pdf->theory->fixed_nf == header->nf ||
           us_fail(error,
                   "the events make massive quarks from %d light flavours (ffn), so %s must have "
                   "'nf: %d' at all scales; for a variable flavour number make the events with a "
                   "FONLL scheme",
                   header->nf, pdf->name, header->nf);
}

static bool check_variable(const struct us_event_header *header, const struct us_pdf *pdf,
                           struct us_variation variation, us_error *error)
{
    if (pdf->theory->fixed_nf != US_VARIABLE_NF)
        return us_fail(error,
                       "the events are for a variable flavour number (FONLL), but %s has a fixed "
                       "nf of %d; give it the masses of the run card, or use 'scheme: ffn'",
                       pdf->name, pdf->theory->fixed_nf);
    for (int quark = 0; quark < US_MASSIVE_QUARKS; quark++) {
        const double own = header->masses.values[quark], other = pdf->theory->masses[quark];
        if (!(fabs(other / own - 1) <= SAME_MASS))
            return us_fail(error,
                           "the events were made with a %s mass of %.10g GeV, but %s has %.10g; "
                           "give both the same, and run mkevents again if the run card changes",
                           us_heavy_quark_names[quark], own, pdf->name, other);
    }
    return (variation.xmur == 1 && variation.xmuf == 1) || us_masses_allow_variation(header, error);
}

bool us_check_masses(const struct us_grid *grid, const struct us_pdf *pdf,
                     struct us_variation variation, us_error *error)
{
    if (!us_kind_check(us_contour_kind(&grid->contour), pdf->theory, pdf->name, error))
        return false;
    for (size_t c = 0; c < grid->calculation_count; c++) {
        const struct us_event_header *header = &grid->calculations[c]->header;
        if (us_has_masses(header) &&
            !(has_variable_flavours(header) ? check_variable(header, pdf, variation, error)
                                            : check_fixed(header, pdf, error)))
            return false;
    }
    return true;
}

bool us_check_thresholds(const struct us_grid *grid, const struct us_pdf *pdf, us_error *error)
{
    for (size_t c = 0; c < grid->calculation_count; c++) {
        const struct us_event_header *header = &grid->calculations[c]->header;
        if (has_variable_flavours(header) &&
            !check_variable(header, pdf, (struct us_variation){1, 1}, error))
            return false;
    }
    return true;
}

void us_notice_masses(const struct us_grid *grid, const struct us_pdf *pdf, const us_error *error)
{
    const struct us_theory *theory = pdf->theory;
    enum us_order assumed = theory->order;
    bool variable = false;
    for (size_t c = 0; c < grid->calculation_count; c++) {
        const struct us_event_header *header = &grid->calculations[c]->header;
        variable = variable || has_variable_flavours(header);
        if (header->masses.evolution != US_LO && header->masses.evolution != theory->order)
            assumed = header->masses.evolution;
    }
    if (assumed != theory->order)
        us_notice(error,
                  "warning: the FONLL events assume an evolution at %s, but that of %s is at %s; "
                  "fonll-a and fonll-b go with nlo, and fonll-c with nnlo",
                  us_order_names[assumed], pdf->name, us_order_names[theory->order]);
    if (variable && us_theory_nf(theory, theory->q0) > US_LIGHT_QUARKS)
        us_notice(error,
                  "%s starts above the charm mass; any charm in it that the evolution would not "
                  "have made scatters as a massless quark (see unisigma-dis(5))",
                  pdf->name);
}
