/* tolhapdf: writes a model and its members as an LHAPDF6 set. */
#include "common/cli.h"
#include "formats/lhapdf/write.h"

#include <math.h>

static const struct cli_about about = {
    .name = "tolhapdf",
    .usage = "-m MODEL [OPTION...] FOLDER",
    .summary = "Writes a model and its members as an LHAPDF6 set, named after the folder.",
    .example = "tolhapdf -m best.yaml --authors 'The fitters' MyFit",
    .min_operands = 1,
    .max_operands = 1,
};

int main(int argc, char **argv)
{
    struct us_lhapdf_export set = {.x_min = NAN, .q_max = 1e5, .tolerance = 1e-4};
    struct cli_list cards = {0};
    const struct cli_option options[] = {
        {'m', "model", "FILE", CLI_LIST, &cards, "model card; repeat it to join replicas"},
        {0, "tol", "E", CLI_NUMBER, &set.tolerance, "error of a reader's interpolation (1e-4)"},
        {0, "x-min", "X", CLI_NUMBER, &set.x_min, "lowest x (1e-7), or lowest z (0.005)"},
        {0, "q-min", "Q", CLI_NUMBER, &set.q_min, "lowest scale in GeV (the model's q0)"},
        {0, "q-max", "Q", CLI_NUMBER, &set.q_max, "highest scale in GeV (1e5)"},
        {0, "description", "TEXT", CLI_STRING, &set.description, "the set's SetDesc"},
        {0, "authors", "TEXT", CLI_STRING, &set.authors, "the set's Authors"},
        {0, "reference", "TEXT", CLI_STRING, &set.reference, "the set's Reference"},
        {0, "hadron", "ID", CLI_INTEGER, &set.hadron, "PDG id, for fragmentation functions"},
        {0, "force", NULL, CLI_FLAG, &set.replace, "replace a set of this name"},
        {0},
    };
    const struct cli cli = cli_parse(argc, argv, &about, options);
    if (cards.count == 0)
        cli_usage_error("a model card is needed: -m FILE");

    struct us_pool pool = {0};
    struct us_members members;
    cli_check((set.model = us_members_read(cards.items, cards.count, &pool, &members, cli.error)));
    set.members = &members;
    set.folder = cli.operands.items[0];
    cli_check(us_lhapdf_write(&set, cli.error));

    us_model_free(set.model);
    us_pool_free(&pool);
    return cli_finish();
}
