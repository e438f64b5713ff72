/* Published sets: PDFs, alpha_s and uncertainties against LHAPDF's own values, and broken sets. */
#include "formats/lhapdf/uncertainty.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REFERENCE "tests/reference/lhapdf/"
#define PUBLISHED "../shared/data/lhapdf"

enum { TEXT_SIZE = 4096, MEMBERS = 9 };
/* LHAPDF's solver can take its first step beyond a threshold with the old number of flavours.
 * That moves alpha_s by 5e-4 below the bottom mass, and by 5e-5 above the top mass. */
static const double ODE_TOLERANCE = 6e-4, HIGH_ODE_TOLERANCE = 6e-5, TOLERANCE = 1e-9;

static us_error error;
static struct us_pool pool;
static struct us_lhapdf_set set;
static struct us_lhapdf_member member;

static void load(const char *path, char text[TEXT_SIZE])
{
    FILE *file = fopen(path, "r");
    ck_assert_ptr_nonnull(file);
    text[fread(text, 1, TEXT_SIZE - 1, file)] = '\0';
    fclose(file);
}

/* Opens the small set with further keys. Its member is cut short where `end` first stands. */
static void open_small(const char *keys, const char *end)
{
    char folder[TEXT_SIZE], name[TEXT_SIZE], text[2 * TEXT_SIZE];
    snprintf(folder, sizeof folder, "%s", scratch_file("here", ""));
    *strrchr(folder, '/') = '\0';
    load(REFERENCE "small.info", text);
    snprintf(text + strlen(text), TEXT_SIZE, "%s\n", keys);
    for (char *sign = strchr(text, ';'); sign; sign = strchr(sign, ';'))
        *sign = '\n';
    snprintf(name, sizeof name, "%s.info", strrchr(folder, '/') + 1);
    scratch_file(name, text);
    load(REFERENCE "small.dat", text);
    if (end)
        *strstr(text, end) = '\0';
    snprintf(name, sizeof name, "%s_0000.dat", strrchr(folder, '/') + 1);
    scratch_file(name, text);
    ck_assert_msg(us_lhapdf_open(folder, NULL, &pool, &set, &error), "%s", error.message);
}

static void check_point(const double *row)
{
    enum { X, Q, ALPHAS, GLUON, UP };
    const double x[] = {0.5, row[X]};
    double xf[US_COUNT(x)][US_PARTONS];
    ck_assert_msg(us_lhapdf_read(&set, set.named_member, &pool, &member, &error), "%s",
                  error.message);
    const double ode_tolerance =
        row[Q] < member.flavours.masses[US_BOTTOM] ? ODE_TOLERANCE : HIGH_ODE_TOLERANCE;
    ck_assert(us_lhapdf_xf(&member, row[Q], x, US_COUNT(x), xf[0]));
    assert_close(us_lhapdf_alphas(&member.alphas, row[Q]), row[ALPHAS],
                 (member.alphas.type == US_ALPHAS_ODE ? ode_tolerance : TOLERANCE));
    assert_close(xf[1][US_GLUON], row[GLUON], TOLERANCE);
    assert_close(xf[1][US_GLUON + US_UP], row[UP], TOLERANCE);
    ck_assert_double_eq(xf[1][US_GLUON + US_TOP], 0);
}

static void check_band(const double *row)
{
    double values[MEMBERS][2];
    for (int m = 0; m < MEMBERS; m++)
        values[m][0] = sin(m * m);
    struct us_lhapdf_errors errors;
    ck_assert_msg(us_lhapdf_errors(&set, &pool, &errors, &error), "%s", error.message);
    const struct us_lhapdf_band band = us_lhapdf_band(&errors, values[0], 2);
    assert_close(band.central, row[0], TOLERANCE);
    assert_close(band.plus, row[1], 1e-6); /* the accuracy of LHAPDF's quantile */
    assert_close(band.minus, row[2], 1e-6);
}

START_TEST(values_are_those_of_lhapdf)
{
    FILE *file = fopen(REFERENCE "values.txt", "r");
    ck_assert_ptr_nonnull(file);
    int checked = 0;
    for (char line[TEXT_SIZE]; fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        char *rest = line + strcspn(line, " ");
        if (line[0] == 'k') {
            open_small(rest + 1, NULL);
        } else if (line[0] == 's' && access(PUBLISHED, F_OK) != 0) {
            puts("skip - the published LHAPDF sets: needs ../shared");
            fflush(stdout);
            break;
        } else if (line[0] == 's') {
            ck_assert(us_lhapdf_open(rest + 1, "nowhere:" PUBLISHED, &pool, &set, &error));
        } else if (line[0] != '#') {
            double row[5];
            for (size_t i = 0; i < US_COUNT(row); i++)
                row[i] = strtod(rest, &rest);
            (line[0] == 'p' ? check_point : check_band)(row);
            checked++;
        }
    }
    ck_assert_int_gt(checked, 30);
    fclose(file);
    us_pool_free(&pool);
}
END_TEST

START_TEST(the_range_and_the_flavours_are_known)
{
    open_small("ThresholdBottom: 6", NULL);
    ck_assert(us_lhapdf_read(&set, 0, &pool, &member, &error));
    const double inside = 0.001, outside = 0.0009;
    double xf[US_PARTONS];
    ck_assert(us_lhapdf_xf(&member, 1, &inside, 1, xf));
    ck_assert(!us_lhapdf_xf(&member, 1, &outside, 1, xf));
    ck_assert(!us_lhapdf_xf(&member, 0.99, &inside, 1, xf));
    ck_assert(!us_lhapdf_xf(&member, 40.1, &inside, 1, xf));
    ck_assert_int_eq(us_lhapdf_nf(&member.flavours, 1.5), 3);
    ck_assert_int_eq(us_lhapdf_nf(&member.flavours, 5), 4);
    ck_assert_int_eq(us_lhapdf_nf(&member.alphas.flavours, 5), 5);
    us_pool_free(&pool);
}
END_TEST

START_TEST(broken_members_are_refused_by_name)
{
    static const struct {
        const char *keys, *end;
        size_t number;
        const char *message;
    } cases[] = {
        {"", NULL, 1, "_0001.dat: member 1 of"},
        {"", NULL, MEMBERS, "has no member 9"},
        {"", "2 21", 0, "_0000.dat:4: the subgrid ends too early"},
        {"QMax: 40", "0.001 0.02 0.1 0.4 1\n4.5", 0, "_0000.dat: it ends at 4.5 GeV"},
        {"Flavors: [1, 21]", NULL, 0, "_0000.dat: its partons are not those"},
        {"AlphaS_Vals: [0.1]", NULL, 0, "as many AlphaS_Vals"},
        {"AlphaS_Type: analytic", NULL, 0, "AlphaS_Lambda"},
        {"AlphaS_Type: ode", NULL, 0, "AlphaS_MZ"},
        {"Interpolator: spline", NULL, 0, "spline"},
        {"Particle: 2112", NULL, 0, "particle 2112"},
        {"SetType: timelike;Polarized: true", NULL, 0, "polarised fragmentation"},
    };
    for (size_t i = 0; i < US_COUNT(cases); i++) {
        open_small(cases[i].keys, cases[i].end);
        ck_assert(!us_lhapdf_read(&set, cases[i].number, &pool, &member, &error));
        ck_assert_msg(strstr(error.message, cases[i].message), "%s", error.message);
    }
    static const char *const without_band[] = {"", "ErrorType: hessian+#a",
                                               "ErrorType: replicas;NumMembers: 1",
                                               "ErrorType: hessian;ErrorConfLevel: 100"};
    for (size_t i = 0; i < US_COUNT(without_band); i++) {
        struct us_lhapdf_errors errors;
        open_small(without_band[i], NULL);
        ck_assert(!us_lhapdf_errors(&set, &pool, &errors, &error));
    }
    us_pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, values_are_those_of_lhapdf);
    tcase_add_test(tests, the_range_and_the_flavours_are_known);
    tcase_add_test(tests, broken_members_are_refused_by_name);
}
