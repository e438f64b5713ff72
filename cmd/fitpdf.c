/* fitpdf: fits the parameters of a model to data. */
#include "base/number.h"
#include "common/cli.h"
#include "fit/coverage.h"
#include "fit/hessian.h"
#include "fit/quality.h"
#include "fit/replicas.h"
#include "fit/scan.h"
#include "fit/study_card.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MAX_FITS = 100000, SCAN_POINTS = 11, DEFAULT_ITERATIONS = 1000, MAX_FIELDS = 3 };
enum { LEAST_CONFIDENCE = 60, USUAL_CONFIDENCE = 68, MOST_CONFIDENCE = 99 };

static const struct cli_about about = {
    .name = "fitpdf",
    .usage = "[OPTION]... [FIT]",
    .summary = "Fit a model to the data that a fit card names, and write the fitted model card.",
    .example = "fitpdf --hessian fit.yaml >best.yaml",
    .max_operands = 1,
};

/* After the tables of chi2. */
enum { TABLE_OF_GRIDS = 3, TABLE_EXPERIMENTAL, TABLE_OF_CLASSES, TABLE_OF_COVERAGE };

/* What is wanted besides the minimum. */
struct request {
    bool hessian;
    struct us_tolerance tolerance;
    struct us_replica_range replicas; /* last is 0 for none */
    struct us_scan scan;              /* name is NULL for none */
    int table;                        /* or -1 */
};

/* Reads up to MAX_FIELDS numbers with colons between them; returns their count, or 0. */
static size_t parse_fields(const char *text, double fields[MAX_FIELDS])
{
    for (size_t count = 1; count <= MAX_FIELDS; count++) {
        text = us_scan_number(text, &fields[count - 1]);
        if (text && *text == '\0')
            return count;
        if (!text || *text++ != ':')
            break;
    }
    return 0;
}

static bool is_whole(double number, double low, double high)
{
    return number >= low && number <= high && number == (double)(size_t)number;
}

static struct us_replica_range parse_replicas(const char *text)
{
    double fields[MAX_FIELDS] = {0};
    const size_t count = parse_fields(text, fields);
    const double first = count == 2 ? fields[0] : 1;
    const double last = count == 2 ? fields[1] : fields[0];
    if (count < 1 || count > 2 || !is_whole(first, 1, MAX_FITS) || !is_whole(last, first, MAX_FITS))
        cli_usage_error("--replicas takes a count or FIRST:LAST, from 1 to %d", MAX_FITS);
    return (struct us_replica_range){(size_t)first, (size_t)last};
}

static struct us_tolerance parse_tolerance(const char *text)
{
    static const char dynamic[] = "dynamic";
    const size_t length = strlen(dynamic);
    struct us_tolerance tolerance = {0};
    bool ok = false;
    if (strncasecmp(text, dynamic, length) == 0) {
        tolerance.confidence = USUAL_CONFIDENCE;
        ok = !text[length] ||
             (text[length] == ':' && us_parse_number(text + length + 1, &tolerance.confidence) &&
              tolerance.confidence >= LEAST_CONFIDENCE && tolerance.confidence <= MOST_CONFIDENCE);
    } else {
        ok = us_parse_number(text, &tolerance.fixed) && tolerance.fixed > 0 &&
             isfinite(tolerance.fixed);
    }
    if (!ok)
        cli_usage_error("--tolerance must be positive, or dynamic, or dynamic:PERCENT with a "
                        "confidence from %d to %d",
                        LEAST_CONFIDENCE, MOST_CONFIDENCE);
    return tolerance;
}

static struct us_scan parse_scan(const char *text, struct us_pool *pool, us_error *error)
{
    double fields[MAX_FIELDS] = {0, 0, SCAN_POINTS};
    char *name = us_pool_string(pool, text, error);
    cli_check(name);
    char *equals = strchr(name, '=');
    if (!equals || parse_fields(equals + 1, fields) < 2 || !(fields[0] < fields[1]) ||
        !is_whole(fields[2], 2, MAX_FITS))
        cli_usage_error("--scan takes NAME=LOW:HIGH or NAME=LOW:HIGH:COUNT, with LOW below HIGH "
                        "and a count from 2 to %d",
                        MAX_FITS);
    *equals = '\0';
    return (struct us_scan){
        .name = name, .low = fields[0], .high = fields[1], .count = (size_t)fields[2]};
}

/* A fit that did not converge is still written, so that it can be continued, but has no members. */
static bool write_result(const struct us_fit *fit, const struct request *request,
                         const struct cli *cli, struct us_pool *pool)
{
    us_error *error = cli->error;
    if (request->scan.name)
        return us_fit_converged(fit, error) &&
               us_fit_scan(fit, &request->scan, cli->command, stdout, error);
    if (request->table == TABLE_OF_GRIDS)
        return us_fit_converged(fit, error) && us_fit_write_accuracy(fit, stdout, error);
    if (request->table == TABLE_OF_COVERAGE)
        return us_fit_converged(fit, error) && us_fit_write_coverage(fit, stdout, error);
    if (request->table >= TABLE_EXPERIMENTAL)
        return us_fit_converged(fit, error) &&
               us_fit_write_quality(fit, request->table == TABLE_OF_CLASSES, stdout, error);
    if (request->table >= 0)
        return us_fit_converged(fit, error) &&
               us_chi2_write(fit->objective->chi2, fit->objective->theory.values,
                             (enum us_chi2_table)request->table, stdout, error);
    struct us_members members = {0};
    struct us_walk_end *ends = NULL;
    if (fit->minimum.converged && request->hessian)
        cli_check(us_fit_hessian(fit, request->tolerance, pool, &members, &ends, error));
    if (fit->minimum.converged && request->replicas.last > 0)
        cli_check(us_fit_replicas(fit, request->replicas, pool, &members, error));
    return us_fit_write(fit, &members, ends, cli->command, stdout, error) &&
           us_fit_converged(fit, error);
}

/* The options as they were typed. */
struct options {
    const char *model, *scaling, *truth, *replicas, *scan, *table, *tolerance;
    struct cli_list cuts;
    int64_t starts, iterations, seed, threads;
    bool hessian, noise;
};

static struct cli parse_options(int argc, char **argv, struct options *o)
{
    *o = (struct options){
        .starts = 1, .iterations = DEFAULT_ITERATIONS, .seed = 1, .tolerance = "1"};
    const struct cli_option options[] = {
        {'m', "model", "FILE", CLI_STRING, &o->model, "start from this model card"},
        {0, "scaling", "NAME", CLI_STRING, &o->scaling, "of the errors: fixed, t0 or hera"},
        {0, "cut", "CUT", CLI_LIST, &o->cuts, "a further cut, such as 'Q2>=10'"},
        {0, "starts", "N", CLI_INTEGER, &o->starts, "try N starting points, and keep the best"},
        {0, "iterations", "N", CLI_INTEGER, &o->iterations, "at most N (1000); 0 only evaluates"},
        {0, "hessian", NULL, CLI_FLAG, &o->hessian, "add Hessian eigenvector members"},
        {0, "tolerance", "T|dynamic", CLI_STRING, &o->tolerance,
         "at a rise of T^2 (1), or the sets' limits"},
        {0, "replicas", "[FIRST:]LAST", CLI_STRING, &o->replicas, "add Monte Carlo replicas"},
        {0, "scan", "NAME=LOW:HIGH[:N]", CLI_STRING, &o->scan, "write a chi-square scan instead"},
        {0, "table", "NAME", CLI_STRING, &o->table,
         "sets, experimental, classes, points, shifts, grids, coverage"},
        {0, "pseudo-data", "MODEL", CLI_STRING, &o->truth, "fit this model's predictions"},
        {0, "noise", NULL, CLI_FLAG, &o->noise, "scatter those by the errors"},
        {0, "seed", "N", CLI_INTEGER, &o->seed, "of starts, replicas and noise (1)"},
        {0, "threads", "N", CLI_INTEGER, &o->threads, "for grids and fits (all processors)"},
        {0},
    };
    const struct cli cli = cli_parse(argc, argv, &about, options);
    const int outputs = o->hessian + (o->replicas != NULL) + (o->scan != NULL) + (o->table != NULL);
    if (outputs > 1)
        cli_usage_error("give only one of --hessian, --replicas, --scan and --table");
    if (!o->hessian && parse_tolerance(o->tolerance).fixed != 1)
        cli_usage_error("--tolerance needs --hessian");
    if (o->noise && !o->truth)
        cli_usage_error("--noise needs --pseudo-data");
    if (o->starts < 1 || o->starts > MAX_FITS)
        cli_usage_error("--starts must be from 1 to %d", MAX_FITS);
    if (o->iterations == 0 && (o->hessian || o->replicas || o->starts > 1))
        cli_usage_error("--hessian, --replicas and --starts need a fit, so not --iterations 0");
    return cli;
}

int main(int argc, char **argv)
{
    static const char *const tables[] = {"sets",         "points",  "shifts",   "grids",
                                         "experimental", "classes", "coverage", NULL};
    struct options o;
    const struct cli cli = parse_options(argc, argv, &o);
    struct us_pool pool = {0};
    const struct request request = {
        .hessian = o.hessian,
        .tolerance = parse_tolerance(o.tolerance),
        .replicas = o.replicas ? parse_replicas(o.replicas) : (struct us_replica_range){0},
        .scan = o.scan ? parse_scan(o.scan, &pool, cli.error) : (struct us_scan){0},
        .table = o.table ? cli_choice("--table", o.table, tables) : -1,
    };
    const enum us_scaling scaling =
        o.scaling ? cli_choice("--scaling", o.scaling, us_scaling_names) : US_SCALING_FIXED;
    const struct us_study_changes changes = {.model_path = o.model,
                                             .scaling = o.scaling ? &scaling : NULL,
                                             .cuts = o.cuts.items,
                                             .cut_count = o.cuts.count,
                                             .threads = (size_t)o.threads};

    struct us_study *study = us_study_read(cli.input, &changes, cli.error);
    cli_check(study && (!o.scan || us_scan_check(study, &request.scan, cli.error)));
    if (request.table == TABLE_OF_GRIDS && !study->has_raw_grids)
        cli_usage_error("--table grids needs a raw grid in the fit card");
    us_model *truth = o.truth ? us_model_read(o.truth, cli.error) : NULL;
    cli_check(truth || !o.truth);
    const struct us_fit_options options = {.max_iterations = (size_t)o.iterations,
                                           .starts = (size_t)o.starts,
                                           .seed = (uint64_t)o.seed,
                                           .threads = (size_t)o.threads,
                                           .truth = truth,
                                           .noisy = o.noise,
                                           .skips_errors = o.table || o.scan};
    struct us_fit *fit = us_fit_run(study, &options, cli.error);
    cli_check(fit && us_fit_check(fit, cli.error) && write_result(fit, &request, &cli, &pool));
    us_fit_free(fit);
    us_model_free(truth);
    us_study_free(study);
    us_pool_free(&pool);
    return cli_finish();
}
