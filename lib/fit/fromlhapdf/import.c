#include "fit/fromlhapdf/import.h"

#include "base/number.h"
#include "fit/fromlhapdf/form.h"
#include "fit/fromlhapdf/theory.h"
#include "formats/lhapdf/write.h"
#include "model/densities.h"
#include "model/inversion.h"
#include "qcd/coupling.h"

#include <math.h>

/* Misses are relative to a density, or to this part of the largest one at that x if that is more:
 * published grids are too coarse for the floor that an export keeps. */
static const double FLOOR = 1e-2;
static const double FITTED_X_MAX = 0.95;
/* Beyond the checked range the form need only stay near the set. */
static const double SLACK = 10;
/* Points below it, down to this x, keep a flexible form from running wild there. */
enum { LOW_POINTS = 16 };
static const double LOWEST_X = 1e-9;
static const double STRETCH = 8;
static const double LEAST_Q0 = 1;
/* These keep the sum rules finite, with a margin. */
static const double LEAST_VALENCE_A = 0.1;
static const double LEAST_SEA_A = -0.8;
/* A flavour that stays below this part of the tolerance is left out. */
static const double NEGLIGIBLE = 0.1;
/* A grid that starts at a mass holds the densities just above it. */
static const double JUST_ABOVE = 1 + 1e-9;

/* A notice tells if evolution makes the miss this many times larger, if the model's alpha_s is this
 * far from the set's, or if the momentum sum is this far from 1. */
static const double NOTABLE_GROWTH = 3;
static const double NOTABLE_ALPHAS = 5e-3;
static const double NOTABLE_MOMENTUM = 0.2;

static const double DEFAULT_X_MIN = 1e-5, DEFAULT_Z_MIN = 0.01;

static const double CHECKED_SCALES[] = {10, 100, 1000};

struct import {
    const struct us_lhapdf_import *request;
    size_t number;
    struct us_lhapdf_member member;
    struct us_theory theory;
    double x[US_FORM_POINTS];
    size_t first;                          /* of the points that are checked */
    double xf[US_FORM_POINTS][US_PARTONS]; /* the set's, at q0 */
    struct us_form forms[US_INPUTS];
};

static double input_of(const double *xf, enum us_input_flavour flavour)
{
    static const int ids[US_INPUTS] = {0, 2, 1, -2, -1, 3, -3, 4, -4, 5, -5};
    const bool valence = flavour == US_INPUT_UV || flavour == US_INPUT_DV;
    return xf[US_GLUON + ids[flavour]] - (valence ? xf[US_GLUON - ids[flavour]] : 0);
}

static double size_of(double value, const double *xf)
{
    double largest = 0;
    for (int parton = 0; parton < US_PARTONS; parton++)
        largest = fmax(largest, fabs(xf[parton]));
    return fmax(fabs(value), FLOOR * largest);
}

static bool choose_q0(struct import *import, us_error *error)
{
    struct us_theory *theory = &import->theory;
    const double lowest = theory->q0;
    theory->q0 = import->request->q0 != 0 ? import->request->q0 : fmax(lowest, LEAST_Q0);
    if (theory->q0 == lowest && (lowest == theory->masses[0] || lowest == theory->masses[1]))
        theory->q0 *= JUST_ABOVE;
    if (us_theory_nf(theory, theory->q0) > US_BOTTOM)
        return us_fail(error, "%s has top quarks at %g GeV, which a model cannot take as input",
                       import->member.name, theory->q0);
    return true;
}

static bool sample_set(struct import *import, us_error *error)
{
    const struct us_lhapdf_member *member = &import->member;
    const double usual = member->kind == US_FRAGMENTATION ? DEFAULT_Z_MIN : DEFAULT_X_MIN;
    const double wanted = isnan(import->request->x_min) ? usual : import->request->x_min;
    const double floor = fmax(member->x_min, us_kinds[member->kind].lowest_x);
    const double x_min = fmax(wanted, floor);
    const double x_max = fmin(FITTED_X_MAX, member->x_max);
    if (!(wanted > 0 && x_min < US_LHAPDF_CHECKED_X / 2 && x_min < x_max))
        return us_fail(error, "the lowest x must lie between 0 and %g, and within the set",
                       US_LHAPDF_CHECKED_X / 2);
    const double lowest = fmax(LOWEST_X, floor);
    import->first = lowest < x_min ? LOW_POINTS : 0;
    if (import->first > 0)
        us_x_lattice(lowest, x_min, STRETCH, LOW_POINTS + 1, import->x);
    us_x_lattice(x_min, x_max, STRETCH, US_FORM_POINTS - import->first, import->x + import->first);
    const double q0 = import->theory.q0;
    return us_lhapdf_xf(member, us_lhapdf_same_side(member, &import->theory, q0), import->x,
                        US_FORM_POINTS, import->xf[0]) ||
           us_fail(error, "q0 = %g GeV is outside the grid of %s, which runs from %g to %g GeV", q0,
                   member->name, member->q_min, member->q_max);
}

static bool fit_flavour(struct import *import, enum us_input_flavour flavour, us_error *error)
{
    const bool valence = flavour == US_INPUT_UV || flavour == US_INPUT_DV;
    const bool has_number =
        import->theory.kind == US_POLARISED || (import->theory.kind == US_UNPOLARISED && valence);
    struct us_form_target target = {.x = import->x,
                                    .least_a = has_number ? LEAST_VALENCE_A : LEAST_SEA_A,
                                    .tolerance = import->request->tolerance};
    double largest = 0;
    for (size_t i = 0; i < US_FORM_POINTS; i++) {
        target.xf[i] = input_of(import->xf[i], flavour);
        target.size[i] = size_of(target.xf[i], import->xf[i]);
        if (i < import->first || import->x[i] > US_LHAPDF_CHECKED_X)
            target.size[i] *= SLACK;
        if (target.size[i] == 0)
            target.size[i] = 1;
        largest = fmax(largest, fabs(target.xf[i]) / target.size[i]);
    }
    if (largest <= NEGLIGIBLE * target.tolerance)
        return true;
    if ((size_t)flavour < us_theory_input_count(&import->theory))
        return us_form_fit(&target, &import->forms[flavour], error);
    us_notice(error, "%s has %s below its threshold, which is left out; try a higher q0",
              import->member.name, us_input_name(flavour));
    return true;
}

/* Without charm or a jump at its threshold, q0 may as well be the mass, with three flavours. */
static void simplify_q0(struct import *import)
{
    struct us_theory *theory = &import->theory;
    if (theory->q0 == theory->masses[0] * JUST_ABOVE && theory->order < US_NNLO &&
        import->forms[US_INPUT_C].term_count + import->forms[US_INPUT_CBAR].term_count == 0)
        theory->q0 = theory->masses[0];
}

static void write_polynomial(const struct us_input_term *term, double unit, struct us_text *yaml)
{
    for (size_t k = 0; k < term->power_count; k++)
        us_text_printf(yaml, "%s%g: %s", k == 0 ? ", poly: {" : ", ", term->powers[k],
                       us_digits(term->coefficients[k] / unit).text);
    us_text_printf(yaml, "}");
}

/* Each flavour has the parameters norm_F, a_F and b_F; the polynomials stay as they are. */
static void write_flavour(const struct import *import, enum us_input_flavour flavour,
                          struct us_text *pdf, struct us_text *parameters)
{
    const struct us_form *form = &import->forms[flavour];
    const struct us_input_term *first = &form->terms[0];
    const char *name = us_input_name(flavour);
    const double unit =
        form->term_count == 1 && first->coefficients[0] != 0 ? first->coefficients[0] : 1;

    us_text_printf(pdf, "  %s:\n", name);
    for (size_t t = 0; t < form->term_count; t++) {
        us_text_printf(pdf, "    - {norm: norm_%s, a: a_%s, b: b_%s", name, name, name);
        if (t > 0)
            us_text_printf(pdf, " + %g", form->terms[t].b - first->b);
        if (form->terms[t].power_count > 1)
            write_polynomial(&form->terms[t], unit, pdf);
        us_text_printf(pdf, "}\n");
    }
    us_text_printf(parameters, "  norm_%s: %s\n", name, us_digits(unit).text);
    us_text_printf(parameters, "  a_%s: %s\n  b_%s: %s\n", name, us_digits(first->a).text, name,
                   us_digits(first->b).text);
}

static us_model *make_model(const struct import *import, us_error *error)
{
    struct us_text card = {0};
    struct us_text parameters = {0};
    us_model_write_theory(&import->theory, &card);
    us_text_printf(&card, "pdf:\n");
    for (enum us_input_flavour flavour = US_INPUT_G; flavour < US_INPUTS; flavour++)
        if (import->forms[flavour].term_count > 0)
            write_flavour(import, flavour, &card, &parameters);
    us_text_printf(&card, "parameters:\n%s", us_text_string(&parameters));

    struct us_pool pool = {0};
    us_model *model = NULL;
    if (parameters.length == 0)
        us_error_set(error, "%s has no quarks or gluons at q0", import->member.name);
    else if (us_text_ok(&parameters, error) && us_text_ok(&card, error))
        model = us_model_from_card(
            us_card_parse(&pool, "the fitted card", 1, us_text_string(&card), error), error);
    us_pool_free(&pool);
    us_text_free(&card);
    us_text_free(&parameters);
    return model;
}

/* Returns the largest of the misses. */
static double report_input(const struct import *import, const us_model *model, struct us_text *yaml)
{
    double misses[US_INPUTS] = {0};
    for (size_t i = import->first; i < US_FORM_POINTS && import->x[i] <= US_LHAPDF_CHECKED_X; i++) {
        double own[US_INPUTS];
        us_input_densities(us_model_input(model), import->x[i], own);
        for (enum us_input_flavour flavour = US_INPUT_G; flavour < US_INPUTS; flavour++) {
            const double wanted = input_of(import->xf[i], flavour);
            misses[flavour] =
                fmax(misses[flavour], fabs(own[flavour] - wanted) / size_of(wanted, import->xf[i]));
        }
    }
    double worst = 0;
    const size_t listed = GSL_MAX(us_theory_input_count(us_model_theory(model)), US_INPUT_B);
    for (size_t flavour = 0; flavour < listed; flavour++) {
        us_text_printf(yaml, "%s%s: %.1e", flavour == 0 ? "  miss_at_q0: {" : ", ",
                       us_input_name(flavour), misses[flavour]);
        worst = fmax(worst, misses[flavour]);
    }
    us_text_printf(yaml, "}\n");
    return worst;
}

/* Returns the momentum. */
static double report_sums(const us_model *model, struct us_text *yaml)
{
    enum { NUMBER, MOMENTUM, POINTS };
    const double re[POINTS] = {1, 2};
    const double im[POINTS] = {0, 0};
    double moments[US_INPUTS][2][POINTS];
    us_input_moments(us_model_input(model), &(struct us_nodes){POINTS, re, im}, moments[0][0]);
    double momentum = moments[US_INPUT_UBAR][0][MOMENTUM] + moments[US_INPUT_DBAR][0][MOMENTUM];
    for (size_t flavour = 0; flavour < US_INPUTS; flavour++)
        momentum += moments[flavour][0][MOMENTUM];
    us_text_printf(yaml, "  sums: {uv: %.4f, dv: %.4f, momentum: %.4f}\n",
                   moments[US_INPUT_UV][0][NUMBER], moments[US_INPUT_DV][0][NUMBER], momentum);
    return momentum;
}

/* The largest miss of any parton at the scale q, or NAN if the set does not reach it. */
static bool miss_at(const struct import *import, const us_model *model, double q, double *miss,
                    us_error *error)
{
    double own[US_FORM_POINTS][US_PARTONS], wanted[US_FORM_POINTS][US_PARTONS];
    const struct us_inversion request = {.leg = us_model_leg(model),
                                         .x = import->x,
                                         .x_count = US_FORM_POINTS,
                                         .scales = &q,
                                         .scale_count = 1};
    const struct us_theory *theory = request.leg.theory;
    *miss = NAN;
    if (theory->order > us_kinds[theory->kind].highest_across_masses &&
        us_theory_nf(theory, q) != us_theory_nf(theory, theory->q0))
        return true;
    if (!us_lhapdf_xf(&import->member, us_lhapdf_same_side(&import->member, &import->theory, q),
                      import->x, US_FORM_POINTS, wanted[0]))
        return true;
    if (!us_invert(&request, own[0], error))
        return false;
    for (size_t i = import->first; i < US_FORM_POINTS && import->x[i] <= US_LHAPDF_CHECKED_X; i++)
        for (int parton = 0; parton < US_PARTONS; parton++)
            *miss = fmax(*miss, fabs(own[i][parton] - wanted[i][parton]) /
                                    size_of(wanted[i][parton], wanted[i]));
    return true;
}

static bool report_evolution(const struct import *import, const us_model *model, double miss_at_q0,
                             struct us_text *yaml, us_error *error)
{
    double worst = 0, worst_scale = 0;
    us_text_printf(yaml, "  miss_at_q: {");
    for (size_t s = 0; s < US_COUNT(CHECKED_SCALES); s++) {
        double miss;
        if (!miss_at(import, model, CHECKED_SCALES[s], &miss, error))
            return false;
        if (!isfinite(miss))
            continue;
        us_text_printf(yaml, "%s%g: %.1e", worst_scale > 0 ? ", " : "", CHECKED_SCALES[s], miss);
        if (miss >= worst) {
            worst = miss;
            worst_scale = CHECKED_SCALES[s];
        }
    }
    us_text_printf(yaml, "}\n");
    if (worst > NOTABLE_GROWTH * fmax(miss_at_q0, import->request->tolerance))
        us_notice(error, "%s evolves differently from the model, which misses it by %.1e at %g GeV",
                  import->member.name, worst, worst_scale);
    return true;
}

/* A set's alpha_s can have an order, masses and a number of flavours of its own. */
static bool compare_alphas(const struct import *import, us_error *error)
{
    const struct us_lhapdf_member *member = &import->member;
    for (size_t s = 0; s <= US_COUNT(CHECKED_SCALES); s++) {
        const double q = s == 0 ? import->theory.q0 : CHECKED_SCALES[s - 1];
        const double wanted =
            us_lhapdf_alphas(&member->alphas, us_lhapdf_same_side(member, &import->theory, q));
        double own;
        if (!us_alphas(&import->theory, q, &own, error))
            return false;
        if (q <= member->q_max && fabs(own / wanted - 1) > NOTABLE_ALPHAS) {
            us_notice(
                error,
                "alpha_s of %s runs differently: at %g GeV it is %.4f, and the model's is %.4f",
                member->name, q, wanted, own);
            break;
        }
    }
    return true;
}

static bool write_card(const struct import *import, const us_model *model, struct us_text *yaml,
                       us_error *error)
{
    us_model_write(model, yaml);
    us_text_printf(yaml, "fit:\n  set: ");
    us_text_scalar(yaml, import->member.name);
    us_text_printf(yaml, "\n  member: %zu\n  x: [%g, %g]\n", import->number,
                   import->x[import->first], US_LHAPDF_CHECKED_X);
    const bool unpolarised = import->theory.kind == US_UNPOLARISED;
    const double momentum = unpolarised ? report_sums(model, yaml) : 1;
    const double worst = report_input(import, model, yaml);
    if (!report_evolution(import, model, worst, yaml, error) || !us_text_ok(yaml, error))
        return false;
    us_notice(error, "at q0 = %g GeV the model misses %s by %.1e at most%s; see its section 'fit'",
              import->theory.q0, import->member.name, worst,
              worst > import->request->tolerance ? ", which is above the tolerance" : "");
    if (fabs(momentum - 1) > NOTABLE_MOMENTUM)
        us_notice(error,
                  "the momentum sum is %.3g, so %s may not be the unpolarised PDFs of a proton",
                  momentum, import->member.name);
    return true;
}

static bool read_member(struct import *import, struct us_pool *pool, us_error *error)
{
    const struct us_lhapdf_import *request = import->request;
    struct us_lhapdf_set set;
    if (!us_lhapdf_open(request->set, request->search, pool, &set, error))
        return false;
    if (set.named_member > 0 && request->member > 0 && set.named_member != request->member)
        return us_fail(error, "%s and --member %zu name different members", request->set,
                       request->member);
    import->number = set.named_member > 0 ? set.named_member : request->member;
    return us_lhapdf_read(&set, import->number, pool, &import->member, error) &&
           us_lhapdf_theory(&import->member, pool, &import->theory, error);
}

bool us_lhapdf_import(const struct us_lhapdf_import *request, struct us_text *yaml, us_error *error)
{
    if (!(request->tolerance > 0 && request->tolerance < 1))
        return us_fail(error, "the tolerance must lie between 0 and 1");
    struct us_pool pool = {0};
    struct import *import = US_NEW(&pool, 1, struct import, error);
    if (!import)
        return false;
    import->request = request;
    bool ok =
        read_member(import, &pool, error) && choose_q0(import, error) && sample_set(import, error);
    for (enum us_input_flavour flavour = US_INPUT_G; ok && flavour < US_INPUTS; flavour++)
        ok = fit_flavour(import, flavour, error);
    if (ok)
        simplify_q0(import);
    us_model *model = ok ? make_model(import, error) : NULL;
    ok = model && compare_alphas(import, error) && write_card(import, model, yaml, error);
    us_model_free(model);
    us_pool_free(&pool);
    return ok;
}
