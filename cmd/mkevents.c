/* mkevents: the events of a process, from a run card. */
#include "base/number.h"
#include "common/cli.h"
#include "process/sampler/generate.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static const struct cli_about about = {
    .name = "mkevents",
    .usage = "[OPTION]... [RUN]",
    .summary = "Compute the process that a run card describes, and write its events.",
    .example = "mkevents run.yaml --seed 7 --time-limit 2h | accumulate jets.contour >run7.grid",
    .max_operands = 1,
};

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };
static const double REPORT_INTERVAL = 0.5; /* seconds */

/* Times are in seconds on the monotonic clock. */
struct watch {
    double deadline, start, next_report;
    uint64_t trials;
    bool on_terminal, reported;
};

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* 90, 90s, 15m, 2h, 1d, or 1:30:00 as batch systems write it. */
static double parse_duration(const char *text)
{
    static const char suffixes[] = "smhd";
    static const double units[] = {1, MINUTE, HOUR, DAY};
    double seconds = 0;
    const char *rest = us_scan_number(text, &seconds);
    const char *suffix = rest && *rest ? strchr(suffixes, *rest) : NULL;
    if (suffix) {
        seconds *= units[suffix - suffixes];
        rest++;
    }
    for (int fields = 1; !suffix && fields < 3 && rest && *rest == ':'; fields++) {
        double field = 0;
        rest = us_scan_number(rest + 1, &field);
        seconds = seconds * MINUTE + field;
    }
    if (!rest || *rest || !(seconds > 0))
        cli_usage_error("--time-limit takes a time such as 90, 15m, 2h or 1:30:00, not '%s'", text);
    return seconds;
}

static bool proceed(uint64_t done, void *context)
{
    struct watch *watch = context;
    const double time = now();
    if (watch->on_terminal && time >= watch->next_report) {
        const double spent = time - watch->start;
        const double needed = spent * (double)(watch->trials - done) / (double)done;
        const double left = fmax(0, fmin(needed, watch->deadline - time));
        fprintf(stderr, "\rmkevents: %" PRIu64 " trials, %.0f%%, %.0f:%02.0f:%02.0f left\033[K",
                done, 100 * spent / (spent + left), floor(left / HOUR),
                floor(fmod(left, HOUR) / MINUTE), floor(fmod(left, MINUTE)));
        watch->next_report = time + REPORT_INTERVAL;
        watch->reported = true;
    }
    return time < watch->deadline;
}

static void write_events(const struct us_run *run, const struct us_sampling *sampling, bool text,
                         double deadline, us_error *error)
{
    const double start = now();
    struct watch watch = {deadline, start, start + REPORT_INTERVAL, run->trials,
                          .on_terminal = isatty(STDERR_FILENO) && !isatty(STDOUT_FILENO)};
    const struct us_output output = {stdout, !text, proceed, &watch};
    const bool generated = us_generate(run, sampling, &output, error);
    if (watch.reported)
        fputs("\r\033[K", stderr);
    cli_check(generated);
}

int main(int argc, char **argv)
{
    struct us_run_options choices = {US_FROM_CARD, US_FROM_CARD, US_FROM_CARD, NULL, NULL};
    const char *order = NULL;
    const char *time_limit = NULL;
    const char *state_path = NULL;
    bool adapt_only = false;
    bool text = false;
    const struct cli_option options[] = {
        {0, "order", "ORDER", CLI_STRING, &order, "lo, nlo or nnlo, in place of the card's"},
        {0, "seed", "N", CLI_INTEGER, &choices.seed, "each seed gives independent events"},
        {0, "trials", "N", CLI_INTEGER, &choices.trials, "how many points to try, such as 1e7"},
        {0, "time-limit", "TIME", CLI_STRING, &time_limit, "end the stream after 90, 15m, 2h, ..."},
        {'m', "model", "FILE", CLI_STRING, &choices.model_path,
         "densities that guide the sampling"},
        {0, "adapt", NULL, CLI_FLAG, &adapt_only, "write the sampling state, and no events"},
        {0, "sampling", "FILE", CLI_STRING, &state_path, "take this state in place of a warm-up"},
        {0, "text", NULL, CLI_FLAG, &text, "write text, not binary"},
        {0},
    };
    const struct cli cli = cli_parse(argc, argv, &about, options);
    const double deadline = time_limit ? now() + parse_duration(time_limit) : INFINITY;
    if (adapt_only && state_path)
        cli_usage_error("--adapt writes a state and --sampling reads one; give only one of them");
    if (order)
        choices.order = cli_choice("--order", order, us_run_orders);
    if (time_limit && choices.trials == US_FROM_CARD)
        choices.trials = INT64_MAX;
    choices.command = cli.command;

    struct us_run *run = us_run_read(cli.input, &choices, cli.error);
    cli_check(run);
    const struct us_sampling *sampling = NULL;
    if (run->dimension > 0) {
        sampling = state_path ? us_sampling_read(run, state_path, cli.error)
                              : us_sampling_adapt(run, cli.error);
        cli_check(sampling);
    } else if (adapt_only) {
        cli_usage_error("the process %s is exact, so there is nothing to adapt",
                        run->process->name);
    }
    if (adapt_only)
        cli_check(us_sampling_write(run, sampling, stdout, cli.error));
    else
        write_events(run, sampling, text, deadline, cli.error);
    us_run_free(run);
    return cli_finish();
}
