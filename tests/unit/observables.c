/* For every process and each of its variables: a bin equals the same range as a cut, and a bin of
 * an absolute value equals its two signed halves. The processes' own tables drive the tests. */
#include "support/support.h"

#include "process/sampler/sampling.h"
#include "process/sampler/sink.h"

#include <gsl/gsl_rng.h>
#include <stdio.h>
#include <string.h>

#define HADRONS "beams: [p, pbar], sqrts: 1960, jets: {algorithm: antikt, r: 0.7}"
#define HERA "energies: {lepton: 27.6, proton: 920}, jets: {algorithm: kt, r: 1}"
#define W_BOSON "boson: w+, beams: [p, pbar], sqrts: 1960"
#define Z_BOSON "boson: z, beams: [p, p], sqrts: 7000"
#define SLICED ", method: slicing"
#define TWO_LEPTONS " leading_pt subleading_pt central_eta forward_eta "

enum { TEXT_SIZE = 1024, MOST_BINS = 48 };

struct range {
    const char *name;
    double low, high;
};

struct setup {
    const char *process, *keys;
    struct range cuts[2]; /* that the process needs */
    /* A run needs bins. Every card here has one in the first of these that is not under test. */
    struct range wide[2];
    const char *absent;    /* variables that this setup cannot bin in */
    const char *different; /* those of which the manual says that a bin and a cut differ */
};

static const struct setup SETUPS[] = {
    {"boson", W_BOSON, {{"mass", 60, 100}}, {{"mass", 60, 100}, {"mt", 0, 200}}, TWO_LEPTONS, ""},
    {"boson",
     W_BOSON SLICED,
     {{"mass", 60, 100}},
     {{"mass", 60, 100}, {"mt", 0, 200}},
     TWO_LEPTONS,
     ""},
    {"boson",
     Z_BOSON,
     {{"mass", 66, 116}},
     {{"mass", 66, 116}, {"mt", 0, 200}},
     " missing_pt ",
     " pt eta "},
    {"boson",
     Z_BOSON SLICED,
     {{"mass", 66, 116}},
     {{"mass", 66, 116}, {"mt", 0, 200}},
     " missing_pt ",
     " pt eta "},
    {"jets", HADRONS, {{"pt", 100, 200}}, {{"pt", 100, 200}, {"y", 0, 5}}, "", ""},
    {"dijets",
     HADRONS,
     {{"pt", 100, 200}},
     {{"ptavg", 100, 200}, {"ystar", 0, 5}},
     " pt3 ",
     " y eta pt "},
    {"threejets",
     HADRONS,
     {{"pt", 60, 900}, {"y", 0, 1.5}},
     {{"ptmax", 60, 400}, {"ystar", 0, 5}},
     "",
     " y eta pt "},
    {"quarkless",
     HADRONS,
     {{"pt", 100, 200}},
     {{"pt", 100, 200}, {"y", 0, 5}},
     " ptmax pt2 pt3 ptavg ht htp mass ystar chi yboost ymax ",
     ""},
    {"quarkless",
     HADRONS ", count: dijet",
     {{"pt", 100, 200}},
     {{"ptavg", 100, 200}, {"ystar", 0, 5}},
     " pt3 ",
     " y eta pt "},
    {"hadrons",
     "beams: [p, pbar], sqrts: 1960, proton: proton.yaml",
     {{"pt", 20, 40}},
     {{"pt", 20, 40}, {"y", 0, 2}},
     "",
     ""},
    {"disjets",
     HERA,
     {{"q2", 200, 5000}, {"pt", 8, 30}},
     {{"q2", 200, 5000}, {"y", 0, 1}},
     " mean_pt leading_pt mass xi ",
     ""},
    {"disjets",
     HERA ", count: dijet",
     {{"q2", 200, 5000}, {"pt", 8, 30}},
     {{"q2", 200, 5000}, {"y", 0, 1}},
     " eta_breit eta_lab pt_lab ",
     " pt "},
};

struct result {
    double values[MOST_BINS], variances[MOST_BINS], sizes[MOST_BINS];
    bool bin_by_bin;
};

static bool is_listed(const char *list, const char *name)
{
    char word[TEXT_SIZE];
    snprintf(word, sizeof word, " %s ", name);
    return strstr(list, word) != NULL;
}

static const struct us_variable *variables_of(const struct setup *setup)
{
    size_t i = 0;
    while (strcmp(us_processes[i]->name, setup->process) != 0)
        i++;
    return us_processes[i]->variables;
}

/* Any smooth PDFs will do. These favour one beam, so that no spectrum is even by accident. */
static double weigh(const struct us_event_header *header, const struct us_row *row,
                    const double *weights)
{
    double sum = 0;
    for (size_t channel = 0; channel < header->channel_count; channel++)
        sum += weights[channel] * (double)(channel + 1);
    const bool mirrored = header->leg_count == 2 && header->terms[0].alphas > 0;
    for (size_t leg = 0; leg < header->leg_count; leg++)
        sum *= pow(1 - row->x[leg], leg == 0 || mirrored ? 3 : 6) / row->x[leg];
    return sum;
}

/* Every card gets the same random numbers, and the same points unless the sampling is adapted. */
static struct result integrate(const char *card, bool adapted, int trials)
{
    const struct us_run_options options = {US_FROM_CARD, US_FROM_CARD, US_FROM_CARD, NULL, "test"};
    us_error error = {0};
    scratch_file("proton.yaml",
                 "{theory: {order: lo, q0: 2, nf: 5, alphas: {value: 0.3, scale: 2}},"
                 " pdf: {g: [{norm: 2, a: 0, b: 5}], u: [{norm: 3, a: 0.5, b: 3}]}}");
    struct us_run *run = us_run_read(scratch_file("run.yaml", card), &options, &error);
    ck_assert_msg(run, "%s: %s", card, error.message);
    const struct us_generator *generator = &run->generator;
    const struct us_event_header *header = &generator->header;
    const struct us_sampling *sampling = adapted ? us_sampling_adapt(run, &error) : NULL;
    ck_assert_msg(sampling || !adapted, "%s", error.message);
    struct us_sink sink = {.generator = generator};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
    struct result result = {.bin_by_bin = generator->bin_by_bin};
    for (int trial = 0; trial < trials; trial++) {
        double u[US_MAX_DIMENSION], sums[MOST_BINS] = {0};
        for (size_t i = 0; i < run->dimension; i++)
            u[i] = gsl_rng_uniform_pos(random);
        us_sink_clear(&sink);
        for (size_t i = 0; i < generator->integrand_count; i++) {
            double mapped[US_MAX_DIMENSION];
            const double weight =
                sampling ? us_sampling_point(sampling->maps[i], run->dimension, u, mapped) : 1;
            us_sink_begin(&sink, 0, weight / trials);
            us_sink_evaluate(&sink, &generator->integrands[i], sampling ? mapped : u);
        }
        for (size_t i = 0; i < sink.rows.count; i++)
            sums[sink.rows.rows[i].bin] +=
                weigh(header, &sink.rows.rows[i], &sink.rows.weights[i * header->channel_count]);
        for (size_t bin = 0; bin < header->binning.bin_count; bin++) {
            result.values[bin] += sums[bin];
            result.variances[bin] += sums[bin] * sums[bin];
        }
    }
    for (size_t bin = 0; bin < header->binning.bin_count; bin++)
        result.sizes[bin] = header->binning.sizes ? header->binning.sizes[bin] : 1;
    ck_assert_msg(!sink.failed, "%s", sink.error.message);
    gsl_rng_free(random);
    us_sink_free(&sink);
    us_run_free(run);
    return result;
}

/* A card's use of the variable under test. */
struct use {
    const char *variable;
    const char *prefix; /* "abs", or "" */
    const double *edges;
    size_t edge_count;
    bool as_cut, divided, at_highest_order, adapted;
};

static void write_cuts(const struct setup *setup, const struct use *use, struct us_text *card)
{
    struct us_interval own = {use->edges[0], use->edges[1]};
    us_text_add(card, "select: {");
    for (size_t i = 0; i < US_COUNT(setup->cuts) && setup->cuts[i].name; i++) {
        const struct range cut = setup->cuts[i];
        if (use->as_cut && strcmp(cut.name, use->variable) == 0)
            own = us_overlap(own, (struct us_interval){cut.low, cut.high});
        else
            us_text_printf(card, "%s: [%g, %g], ", cut.name, cut.low, cut.high);
    }
    if (use->as_cut)
        us_text_printf(card, "%s%s: [%.17g, %.17g]", use->prefix, use->variable, own.low, own.high);
    us_text_add(card, "}, ");
}

static struct result compute(const struct setup *setup, struct use use, int trials)
{
    const struct range wide = setup->wide[strcmp(setup->wide[0].name, use.variable) == 0];
    struct us_text card = {0};
    us_text_printf(&card, "{process: %s, %s, warmup: 1e4, %sdivide: [%s], ", setup->process,
                   setup->keys, use.at_highest_order ? "" : "order: lo, ",
                   use.divided ? use.variable : "");
    write_cuts(setup, &use, &card);
    us_text_printf(&card, "bins: {%s: [%g, %g], ", wide.name, wide.low, wide.high);
    if (!use.as_cut) {
        us_text_printf(&card, "%s%s: ", use.prefix, use.variable);
        us_text_numbers(&card, use.edges, use.edge_count);
    }
    us_text_add(&card, "}}");
    const struct result result = integrate(us_text_string(&card), use.adapted, trials);
    us_text_free(&card);
    return result;
}

/* A range above 0 that holds a good part of the events, but not all. */
static struct us_interval busy_range(const struct setup *setup, const char *variable)
{
    enum { TRIALS = 2000 };
    static const double EDGES[] = {1e-4, 1e-3, 3e-3, 0.01, 0.02, 0.05, 0.1,  0.2, 0.35, 0.5, 0.75,
                                   1,    1.5,  2,    3,    5,    8,    10,   14,  20,   25,  30,
                                   40,   50,   65,   80,   90,   100,  120,  150, 180,  220, 260,
                                   320,  400,  500,  650,  800,  1000, 2000, 5000};
    const struct use use = {
        .variable = variable, .prefix = "", .edges = EDGES, .edge_count = US_COUNT(EDGES)};
    const struct result result = compute(setup, use, TRIALS);
    size_t best = 0;
    for (size_t bin = 1; bin + 1 < US_COUNT(EDGES); bin++)
        if (result.values[bin] > result.values[best])
            best = bin;
    ck_assert_msg(result.values[best] > 0, "%s: no event has a %s", setup->process, variable);
    return (struct us_interval){EDGES[best], EDGES[best + 1]};
}

/* Most pairs of cards are sampled alike and agree exactly. The others need statistics. */
static void compare_bin_with_cut(const struct setup *setup, struct use as_bin)
{
    enum { FEW_TRIALS = 2000, MANY_TRIALS = 20000 };
    const double pull = 4, largest_error = 0.1;
    struct use as_cut = as_bin;
    as_cut.as_cut = true;
    struct result bin = compute(setup, as_bin, FEW_TRIALS),
                  cut = compute(setup, as_cut, FEW_TRIALS);
    if (fabs(bin.values[0] - cut.values[0]) < 1e-9 * bin.values[0])
        return;
    as_bin.adapted = as_cut.adapted = true;
    bin = compute(setup, as_bin, MANY_TRIALS);
    cut = compute(setup, as_cut, MANY_TRIALS);
    const double error = sqrt(bin.variances[0] + cut.variances[0]);
    ck_assert_msg(error < largest_error * bin.values[0] &&
                      fabs(bin.values[0] - cut.values[0]) < pull * error,
                  "%s, %s%s from %g to %g: the bin has %g and the cut %g, +- %g", setup->process,
                  as_bin.prefix, as_bin.variable, as_bin.edges[0], as_bin.edges[1], bin.values[0],
                  cut.values[0], error);
}

START_TEST(a_bin_equals_the_same_range_as_a_cut)
{
    const struct setup *setup = &SETUPS[_i];
    for (const struct us_variable *variable = variables_of(setup); variable->name; variable++) {
        if (is_listed(setup->absent, variable->name) || is_listed(setup->different, variable->name))
            continue;
        const struct us_interval range = busy_range(setup, variable->name);
        const double edges[] = {range.low, range.high};
        compare_bin_with_cut(setup, (struct use){variable->name, "", edges, .edge_count = 2});
        if (variable->sign != US_POSITIVE)
            compare_bin_with_cut(setup,
                                 (struct use){variable->name, "abs", edges, .edge_count = 2});
    }
}
END_TEST

/* Both cards reach the same phase space, so they have the same events and agree exactly, unless
 * each bin has events of its own. A process that gives only the absolute value has no halves, but
 * takes the bin from -a to a. */
START_TEST(an_absolute_bin_equals_its_two_signed_halves)
{
    enum { FEW_TRIALS = 1500, MANY_TRIALS = 20000 };
    const double pull = 4, largest_error = 0.1;
    const struct setup *setup = &SETUPS[_i];
    for (const struct us_variable *variable = variables_of(setup); variable->name; variable++) {
        if (variable->sign == US_POSITIVE || is_listed(setup->absent, variable->name))
            continue;
        const bool is_signed = variable->sign == US_SIGNED;
        const double high = busy_range(setup, variable->name).high, low = is_signed ? high / 4 : 0;
        struct use use = {variable->name,          "abs", (double[]){low, high}, 2, .divided = true,
                          .at_highest_order = true};
        struct result whole = compute(setup, use, FEW_TRIALS);
        const int trials = whole.bin_by_bin ? MANY_TRIALS : FEW_TRIALS;
        use.adapted = whole.bin_by_bin;
        if (whole.bin_by_bin)
            whole = compute(setup, use, trials);
        use.prefix = "";
        use.edges = is_signed ? (double[]){-high, -low, low, high} : (double[]){-high, high};
        use.edge_count = is_signed ? 4 : 2;
        const struct result halves = compute(setup, use, trials);
        const double sum = halves.values[0] * halves.sizes[0] + halves.values[2] * halves.sizes[2];
        ck_assert_msg(halves.values[0] != 0, "%s, %s", setup->process, variable->name);
        const double error =
            sqrt(whole.variances[0]) / whole.values[0] +
            sqrt(halves.variances[0] + halves.variances[2]) / (halves.values[0] + halves.values[2]);
        ck_assert(!whole.bin_by_bin || error < largest_error);
        assert_close(whole.values[0] * whole.sizes[0], sum, whole.bin_by_bin ? pull * error : 1e-9);
        assert_close(whole.sizes[0], (variable->sign == US_MAGNITUDE ? 1 : 2) * (high - low),
                     1e-14);
    }
}
END_TEST

START_TEST(every_variable_of_every_process_has_a_setup)
{
    for (const struct us_process *const *process = us_processes; *process; process++) {
        for (const struct us_variable *own = (*process)->variables; own && own->name; own++) {
            bool covered = false;
            for (size_t i = 0; i < US_COUNT(SETUPS); i++)
                covered |= strcmp(SETUPS[i].process, (*process)->name) == 0 &&
                           !is_listed(SETUPS[i].absent, own->name);
            const bool needs_three_jets = strcmp(own->name, "pt3") == 0;
            ck_assert_msg(covered || needs_three_jets, "%s, %s", (*process)->name, own->name);
        }
    }
}
END_TEST

START_TEST(every_spelling_of_an_absolute_value_is_known)
{
    static const char *const forms[] = {"abs%s",
                                        "abs_%s",
                                        "%s_abs",
                                        "Abs(%s)",
                                        "ABS(%s(P=3))",
                                        "absolute %s",
                                        "|%s|",
                                        "$|%s|$",
                                        "\u2223%s\u2223",
                                        "$\\left|%s\\right|$",
                                        "\\lvert %s\\rvert",
                                        "fabs(%s)",
                                        "\\mathrm{abs}(%s)"};
    const struct us_variable *variables = variables_of(&SETUPS[_i]);
    for (int i = 0; variables[i].name; i++) {
        const struct us_observable plain = us_observable_named(variables, variables[i].name);
        ck_assert(plain.variable == i && !plain.absolute);
        for (size_t form = 0; form < US_COUNT(forms); form++) {
            char name[TEXT_SIZE];
            snprintf(name, sizeof name, forms[form], variables[i].name);
            const struct us_observable found = us_observable_named(variables, name);
            ck_assert_msg(found.variable == (variables[i].sign == US_POSITIVE ? -1 : i), "%s",
                          name);
            ck_assert_msg(found.absolute == (variables[i].sign == US_SIGNED), "%s", name);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_variable_of_every_process_has_a_setup);
    tcase_add_loop_test(tests, a_bin_equals_the_same_range_as_a_cut, 0, US_COUNT(SETUPS));
    tcase_add_loop_test(tests, an_absolute_bin_equals_its_two_signed_halves, 0, US_COUNT(SETUPS));
    tcase_add_loop_test(tests, every_spelling_of_an_absolute_value_is_known, 0, US_COUNT(SETUPS));
}
