/* xfx: the PDFs of a model, or of a published set, in x space. */
#include "common/cli.h"
#include "formats/lhapdf/set_densities.h"
#include "model/integrals.h"
#include "model/model_densities.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const double DEFAULT_X_MIN = 1e-4, DEFAULT_Z_MIN = 0.02, DEFAULT_X_MAX = 0.95;

static const struct cli_about about = {
    .name = "xfx",
    .usage = "(-m MODEL | --lhapdf SET[/MEMBER]) [OPTION...] [POINTS]",
    .summary = "For rows 'x q', writes x, q, alphas, and x f for the ids -5..-1, 21, 1..5.",
    .example = "echo 0.01 100 | xfx -m best.yaml",
    .max_operands = 1,
};

int main(int argc, char **argv)
{
    struct us_density_table table = {.x_min = NAN, .x_max = NAN};
    struct cli_list cards = {0};
    const char *set_name = NULL;
    int64_t member = 0;
    bool band = false, sum_rules = false;
    const struct cli_option options[] = {
        {'m', "model", "FILE", CLI_LIST, &cards, "model card; repeat it to join replicas"},
        {0, "lhapdf", "SET", CLI_STRING, &set_name, "a published set, or SET/MEMBER"},
        {0, "top", NULL, CLI_FLAG, &table.top, "add the columns of ids -6 and 6"},
        {'p', "partons", "LIST", CLI_STRING, &table.partons, "other columns, as in g,uv,dbar-ubar"},
        {0, "member", "N", CLI_INTEGER, &member, "use this member of the card or set"},
        {0, "band", NULL, CLI_FLAG, &band, "add the low and high edge of each value's band"},
        {'q', "scales", "LIST", CLI_STRING, &table.scales, "read no rows; scan x at these scales"},
        {0, "x-min", "X", CLI_NUMBER, &table.x_min, "where that scan starts (1e-4, or z = 0.02)"},
        {0, "x-max", "X", CLI_NUMBER, &table.x_max, "where it ends (0.95)"},
        {0, "sum-rules", NULL, CLI_FLAG, &sum_rules, "write sum rules and momentum fractions"},
        {0},
    };
    const struct cli cli = cli_parse(argc, argv, &about, options);
    const bool has_range = !isnan(table.x_min) || !isnan(table.x_max);
    if ((cards.count == 0) == !set_name)
        cli_usage_error("give either a model card with -m, or a set with --lhapdf");
    if (band && member > 0)
        cli_usage_error("--band and --member exclude each other");
    if (sum_rules &&
        (set_name || table.partons || table.top || cli.operands.count > 0 || has_range))
        cli_usage_error("--sum-rules goes only with -m, --scales, --member and --band");
    if (table.scales ? cli.operands.count > 0 : has_range)
        cli_usage_error(
            "give either rows of points, or --scales with an optional --x-min and --x-max");
    if (!set_name && !table.scales && !sum_rules && strcmp(cards.items[0], "-") == 0 &&
        strcmp(cli.input, "-") == 0)
        cli_usage_error("the model and the points cannot both come from standard input");

    struct us_pool pool = {0};
    struct us_members members;
    struct us_lhapdf_set set;
    us_model *model = NULL;
    if (set_name) {
        cli_check(us_lhapdf_open(set_name, getenv("LHAPDF_DATA_PATH"), &pool, &set, cli.error));
        set.named_member = member > 0 ? (size_t)member : set.named_member;
        cli_check(us_lhapdf_densities(&set, band, &pool, &table.pdfs, cli.error));
    } else {
        cli_check((model = us_members_read(cards.items, cards.count, &pool, &members, cli.error)));
        cli_check(member == 0 || us_members_select(&members, (size_t)member, model, cli.error));
        cli_check(us_model_densities(model, band ? &members : NULL, &pool, &table.pdfs, cli.error));
    }
    if (!table.scales && !sum_rules) {
        table.source = us_source_open(cli.input, cli.error);
        cli_check(table.source);
        table.row_by_row = strcmp(cli.input, "-") == 0 && isatty(STDIN_FILENO);
    }
    table.command = cli.command;
    if (isnan(table.x_min))
        table.x_min = table.pdfs.kind == US_FRAGMENTATION ? DEFAULT_Z_MIN : DEFAULT_X_MIN;
    table.x_max = isnan(table.x_max) ? DEFAULT_X_MAX : table.x_max;
    cli_check(sum_rules ? us_integrals_write(model, band ? &members : NULL, table.scales, stdout,
                                             cli.error)
                        : us_densities_write(&table, stdout, cli.error));

    us_source_close(table.source);
    us_model_free(model);
    us_pool_free(&pool);
    return cli_finish();
}
