/* fromlhapdf: a model card that follows one member of an LHAPDF6 set. */
#include "common/cli.h"
#include "fit/fromlhapdf/import.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const struct cli_about about = {
    .name = "fromlhapdf",
    .usage = "[OPTION...] SET",
    .summary = "Fits a model card to one member of an LHAPDF6 set, and tells how well it fits.",
    .example = "fromlhapdf CT18NLO >ct18.yaml",
    .min_operands = 1,
    .max_operands = 1,
};

int main(int argc, char **argv)
{
    struct us_lhapdf_import request = {.x_min = NAN, .tolerance = 1e-3};
    int64_t member = 0;
    const struct cli_option options[] = {
        {0, "member", "N", CLI_INTEGER, &member, "member of the set (0)"},
        {0, "q0", "Q", CLI_NUMBER, &request.q0, "input scale in GeV (the set's lowest, or 1)"},
        {0, "x-min", "X", CLI_NUMBER, &request.x_min,
         "lowest x that is fitted (1e-5, or z = 0.01)"},
        {0, "tol", "E", CLI_NUMBER, &request.tolerance, "take the simplest form this good (1e-3)"},
        {0},
    };
    const struct cli cli = cli_parse(argc, argv, &about, options);
    request.set = cli.operands.items[0];
    request.search = getenv("LHAPDF_DATA_PATH");
    request.member = (size_t)member;

    struct us_text card = {0};
    cli_check(us_lhapdf_import(&request, &card, cli.error));
    fputs(us_text_string(&card), stdout);
    us_text_free(&card);
    return cli_finish();
}
