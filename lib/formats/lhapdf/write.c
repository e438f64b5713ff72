/* The files of an exported set: the .info file with its table of alpha_s, and the members. */
#include "formats/lhapdf/write.h"

#include "base/number.h"
#include "formats/lhapdf/kind.h"
#include "formats/lhapdf/knots.h"
#include "formats/lhapdf/output.h"
#include "qcd/coupling.h"

#include <math.h>
#include <string.h>

enum { GLUON_ID = 21, ALPHAS_KNOTS = 128 };

static const double DEFAULT_X_MIN = 1e-7, DEFAULT_Z_MIN = 5e-3;
static const double LEAST_X_MIN = 1e-12;
static const double MOST_X_MIN = 0.1;
static const double MOST_Q_MAX = 1e8;
static const double LEAST_Q_SPAN = 1.01;
static const double LEAST_TOLERANCE = 1e-5;
static const double MOST_TOLERANCE = 0.1;
/* The part of the tolerance that is spent on writing few digits. */
static const double ROUNDING_SHARE = 0.1;
/* LHAPDF has no infinite mass. */
static const double NEVER = 1e10;

struct writing {
    struct us_lhapdf_export request;
    struct us_pool pool;
    struct us_lhapdf_output output;
    struct us_lhapdf_knots knots;
    int quarks;
    double central_alphas;
};

static bool check_request(const struct us_lhapdf_export *request, us_error *error)
{
    double alphas = 0;
    if (!(request->x_min >= LEAST_X_MIN && request->x_min <= MOST_X_MIN))
        return us_fail(error, "the lowest x must be from %g to %g", LEAST_X_MIN, MOST_X_MIN);
    if (request->hadron != 0 && us_model_theory(request->model)->kind != US_FRAGMENTATION)
        return us_fail(error, "only fragmentation functions take a hadron; PDFs are the proton's");
    if (!(request->q_max >= LEAST_Q_SPAN * request->q_min && request->q_max <= MOST_Q_MAX))
        return us_fail(error, "the highest scale must be from %g to %g GeV",
                       LEAST_Q_SPAN * request->q_min, MOST_Q_MAX);
    if (!(request->tolerance >= LEAST_TOLERANCE && request->tolerance <= MOST_TOLERANCE))
        return us_fail(error, "the tolerance must be from %g to %g", LEAST_TOLERANCE,
                       MOST_TOLERANCE);
    if (request->members->count > US_LHAPDF_MAX_MEMBER)
        return us_fail(error, "a set can hold %d members at most", US_LHAPDF_MAX_MEMBER);
    if (!us_alphas(us_model_theory(request->model), request->q_min, &alphas, error))
        return false;
    us_leg_notice_dropped_quark(us_model_leg(request->model), request->q_min, error);

    us_model *copy = us_model_copy(request->model, error);
    bool ok = copy != NULL;
    for (size_t member = 1; ok && member <= request->members->count; member++)
        ok = us_members_select(request->members, member, copy, error) &&
             us_alphas(us_model_theory(copy), request->q_min, &alphas, error);
    us_model_free(copy);
    return ok;
}

static void write_real(const char *key, double value, struct us_text *text)
{
    const struct us_digits digits = us_digits(value);
    if (strchr(digits.text, 'e'))
        us_text_printf(text, "%s: %.16e\n", key, value);
    else
        us_text_printf(text, "%s: %s%s\n", key, digits.text, strchr(digits.text, '.') ? "" : ".0");
}

/* Where knot k lies in a subgrid of this length in ln Q, from 0 to 1. Chebyshev's points are close
 * at the ends, where a reader's slopes are one-sided. The outermost are closer still, since some
 * readers interpolate across a threshold, and would spread its jump. */
static double alphas_knot(int k, double length)
{
    enum { HUGGING = 2, LAST = ALPHAS_KNOTS - 1 };
    const double hair = fmin(1e-8 / length, 1e-5);
    if (k <= HUGGING)
        return k * hair;
    if (k >= LAST - HUGGING)
        return 1 - (LAST - k) * hair;
    return (1 - cos(M_PI * (k - HUGGING) / (LAST - 2 * HUGGING))) / 2;
}

static bool write_alphas(const struct writing *writing, struct us_text *text, us_error *error)
{
    const struct us_theory *theory = us_model_theory(writing->request.model);
    double scales[(US_HEAVY_QUARKS + 1) * ALPHAS_KNOTS] = {0};
    double values[(US_HEAVY_QUARKS + 1) * ALPHAS_KNOTS] = {0};
    size_t count = 0;
    for (size_t s = 0; s < writing->knots.subgrid_count; s++) {
        const struct us_knots *q = &writing->knots.q[s];
        const double low = q->values[0];
        const double high = q->values[q->count - 1];
        for (int k = 0; k < ALPHAS_KNOTS; k++, count++) {
            scales[count] = k == ALPHAS_KNOTS - 1
                                ? high
                                : low * pow(high / low, alphas_knot(k, log(high / low)));
            if (!us_alphas(theory, k == 0 ? us_lhapdf_scale(q, 0) : scales[count], &values[count],
                           error))
                return false;
        }
    }
    double at_z = 0;
    if (!us_alphas(theory, US_Z_MASS, &at_z, error))
        return false;
    us_text_printf(text, "AlphaS_MZ: %.12g\n", at_z);
    us_lhapdf_write_reals("AlphaS_Qs", scales, count, text);
    us_lhapdf_write_reals("AlphaS_Vals", values, count, text);
    return true;
}

static void write_ids(int quarks, const char *separator, struct us_text *text)
{
    for (int id = -quarks; id <= quarks; id++)
        if (id != 0)
            us_text_printf(text, "%d%s", id, separator);
    us_text_printf(text, "%d", GLUON_ID);
}

static void write_masses(const struct us_theory *theory, struct us_text *text)
{
    static const char *const keys[] = {"MCharm", "MBottom", "MTop"};
    const int light = US_MAX_NF - US_HEAVY_QUARKS;
    write_real("MZ", US_Z_MASS, text);
    us_text_printf(text, "MUp: 0.0\nMDown: 0.0\nMStrange: 0.0\n");
    for (int quark = 0; quark < US_HEAVY_QUARKS; quark++)
        write_real(keys[quark],
                   light + quark < theory->fixed_nf ? 0 : fmin(theory->masses[quark], NEVER), text);
}

static bool compose_info(const struct writing *writing, struct us_text *text, us_error *error)
{
    const struct us_lhapdf_export *request = &writing->request;
    const struct us_members *members = request->members;
    const struct us_theory *theory = us_model_theory(request->model);
    us_lhapdf_write_string("SetDesc",
                           request->description ? request->description
                                                : "Made with unisigma " US_VERSION
                                                  "; member 0 is the central fit",
                           text);
    /* Numbers are given out on publication, but some readers insist on one. */
    us_text_printf(text, "SetIndex: 0\n");
    us_lhapdf_write_string("Authors", request->authors, text);
    us_lhapdf_write_string("Reference", request->reference, text);
    us_text_printf(text, "Format: lhagrid1\nDataVersion: 1\nNumMembers: %zu\n", members->count + 1);
    us_lhapdf_write_kind(theory->kind,
                         theory->kind == US_FRAGMENTATION ? request->hadron : US_PROTON_ID, text);
    us_text_printf(text, "Flavors: [");
    write_ids(writing->quarks, ", ", text);
    us_text_printf(text, "]\nOrderQCD: %d\nFlavorScheme: %s\nNumFlavors: %d\nErrorType: %s\n",
                   (int)theory->order, theory->fixed_nf == US_VARIABLE_NF ? "variable" : "fixed",
                   writing->quarks,
                   members->count > 0 && members->kind == US_MEMBERS_HESSIAN ? "hessian"
                                                                             : "replicas");
    if (members->count > 0 && members->kind == US_MEMBERS_HESSIAN)
        write_real("ErrorConfLevel", members->confidence, text);
    write_real("XMin", request->x_min, text);
    write_real("XMax", 1, text);
    write_real("QMin", request->q_min, text);
    write_real("QMax", request->q_max, text);
    write_masses(theory, text);
    us_text_printf(text,
                   "Interpolator: logcubic\nForcePositive: 0\nAlphaS_OrderQCD: %d\n"
                   "AlphaS_Type: ipol\n",
                   (int)theory->order);
    return write_alphas(writing, text, error);
}

/* In the order of write_ids. */
static void write_row(const struct writing *writing, const double *xf, double q,
                      struct us_text *text)
{
    const int quarks = writing->quarks;
    double row[US_PARTONS];
    size_t count = 0;
    for (int id = -quarks; id <= quarks; id++)
        if (id != 0)
            row[count++] = xf[US_GLUON + id];
    row[count++] = xf[US_GLUON];
    const struct us_lhapdf_rounding rounding = {ROUNDING_SHARE * writing->request.tolerance,
                                                US_LHAPDF_FLOOR};
    /* The lowest scale is where other programs start their own evolution. */
    us_lhapdf_write_row(row, count, q == writing->request.q_min ? US_LHAPDF_SEVEN_DIGITS : rounding,
                        text);
}

static bool write_subgrid(const struct writing *writing, const struct us_knots *q,
                          struct us_text *text, us_error *error)
{
    const struct us_knots *x = &writing->knots.x;
    struct us_pool pool = {0};
    const double *xf = us_lhapdf_tabulate(writing->request.model, x, q, &pool, error);
    const bool ok = xf != NULL;
    us_lhapdf_write_knots(x, text);
    us_lhapdf_write_knots(q, text);
    write_ids(writing->quarks, " ", text);
    us_text_printf(text, "\n");
    for (size_t i = 0; ok && i < x->count; i++)
        for (size_t j = 0; j < q->count; j++)
            write_row(writing, xf + (j * x->count + i) * US_PARTONS, q->values[j], text);
    us_text_printf(text, "---\n");
    us_pool_free(&pool);
    return ok;
}

static bool write_member(const struct writing *writing, size_t member, us_error *error)
{
    const struct us_lhapdf_export *request = &writing->request;
    if (member > 0 && !us_members_select(request->members, member, request->model, error))
        return false;
    const char *type = request->members->kind == US_MEMBERS_HESSIAN ? "error" : "replica";
    struct us_text text = {0};
    us_text_printf(&text, "PdfType: %s\nFormat: lhagrid1\n", member == 0 ? "central" : type);
    bool ok = us_model_theory(request->model)->alphas_value == writing->central_alphas ||
              write_alphas(writing, &text, error);
    us_text_printf(&text, "---\n");
    for (size_t s = 0; ok && s < writing->knots.subgrid_count; s++)
        ok = write_subgrid(writing, &writing->knots.q[s], &text, error);
    ok = ok && us_lhapdf_save(&writing->output, (int)member, &text, error);
    us_text_free(&text);
    return ok;
}

bool us_lhapdf_write(const struct us_lhapdf_export *request, us_error *error)
{
    const struct us_theory *theory = us_model_theory(request->model);
    struct writing writing = {.request = *request,
                              .output = {.folder = request->folder, .replace = request->replace},
                              .quarks = us_theory_nf(theory, request->q_max),
                              .central_alphas = theory->alphas_value};
    if (request->q_min == 0)
        writing.request.q_min = theory->q0;
    if (isnan(request->x_min))
        writing.request.x_min = theory->kind == US_FRAGMENTATION ? DEFAULT_Z_MIN : DEFAULT_X_MIN;
    struct us_text info = {0};
    bool ok = check_request(&writing.request, error) &&
              us_lhapdf_output_check(&writing.output, &writing.pool, error) &&
              us_lhapdf_choose_knots(&writing.request, &writing.pool, &writing.knots, error) &&
              compose_info(&writing, &info, error) &&
              us_lhapdf_output_start(&writing.output, error);
    for (size_t member = 0; ok && member <= request->members->count; member++)
        ok = write_member(&writing, member, error);
    ok = ok && us_lhapdf_save(&writing.output, US_LHAPDF_INFO, &info, error);
    us_text_free(&info);
    us_pool_free(&writing.pool);
    return ok;
}
