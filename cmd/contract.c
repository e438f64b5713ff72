/* contract: the inner product of a universal cross section with a model's moments. */
#include "predict/contract.h"
#include "common/cli.h"
#include "grid/lhapdf_pdf.h"

#include <stdlib.h>
#include <string.h>

static const struct cli_about about = {
    .name = "contract",
    .usage = "(-m MODEL | --lhapdf SET[/MEMBER]) [OPTION]... [GRID]...",
    .summary =
        "Writes the prediction for every bin of Sigma or a raw grid, with Monte Carlo errors.",
    .example = "contract -m best.yaml --check jets.sigma | chi2 jets.data",
    .max_operands = SIZE_MAX,
};

static const char *const breakdowns[] = {[US_BY_TERM] = "term", [US_BY_CHANNEL] = "channel", NULL};

int main(int argc, char **argv)
{
    const char *model_path = NULL, *set_name = NULL, *by = NULL, *parameters = NULL;
    struct us_contract_request request = {.variation = {1, 1}};
    const struct cli_option options[] = {
        {'m', "model", "FILE", CLI_STRING, &model_path, "model card to evaluate"},
        {0, "lhapdf", "SET", CLI_STRING, &set_name,
         "for raw grids: a published set, or SET/MEMBER"},
        {0, "terms", "A,B", CLI_STRING, &request.terms, "add up only these terms"},
        {0, "by", "WHAT", CLI_STRING, &by, "add a column for each term, or each channel"},
        {0, "xmur", "R", CLI_NUMBER, &request.variation.xmur,
         "for raw grids: factor on the renormalisation scale (1)"},
        {0, "xmuf", "F", CLI_NUMBER, &request.variation.xmuf,
         "for raw grids: factor on the factorisation scale (1)"},
        {0, "check", NULL, CLI_FLAG, &request.check,
         "estimate the quadrature error for this model"},
        {0, "derive", "CARD", CLI_STRING, &request.derive,
         "form ratios, asymmetries, sums and so on"},
        {0, "covariance", NULL, CLI_FLAG, &request.covariance,
         "give the Monte Carlo correlations too"},
        {0, "parameters", "FILE", CLI_STRING, &parameters,
         "a row of names, then a prediction for each row"},
        {0, "keep-going", NULL, CLI_FLAG, &request.keeps_going,
         "answer a bad row with a refusal, and go on"},
        {0, "derivatives", NULL, CLI_FLAG, &request.derivatives, "add a column for each parameter"},
        {0, "double", NULL, CLI_FLAG, &request.is_smooth,
         "sum Sigma in double precision, which is smooth"},
        {0},
    };
    const struct cli cli = cli_parse(argc, argv, &about, options);
    if (!model_path == !set_name)
        cli_usage_error("give either a model card with -m, or a set with --lhapdf");
    if (set_name && (parameters || request.derivatives))
        cli_usage_error("a published set has no --parameters and no --derivatives");
    if (request.keeps_going && !parameters)
        cli_usage_error("--keep-going needs --parameters");
    if (by && request.derive)
        cli_usage_error("derived bins are no sum of parts; give --by or --derive, not both");
    if (parameters && strcmp(parameters, "-") == 0 && strcmp(cli.input, "-") == 0)
        cli_usage_error("with --parameters -, name the grids as files");
    request.breakdown = by ? (enum us_breakdown)cli_choice("--by", by, breakdowns) : US_WHOLE;
    request.command = cli.command;

    struct us_pool pool = {0};
    struct us_lhapdf_set set;
    struct us_lhapdf_member member;
    struct us_contract_input input = {0};
    us_model *model = model_path ? us_model_read(model_path, cli.error) : NULL;
    cli_check(model_path
                  ? model != NULL
                  : us_lhapdf_open(set_name, getenv("LHAPDF_DATA_PATH"), &pool, &set, cli.error) &&
                        us_lhapdf_read(&set, set.named_member, &pool, &member, cli.error) &&
                        us_pdf_of_member(&member, &pool, &input.pdf, cli.error));
    if (model)
        input = us_input_of_model(model);
    us_contractor *contractor =
        us_contractor_open(cli.operands.items, cli.operands.count, &request, cli.error);
    cli_check(contractor);
    cli_check(parameters ? us_contractor_serve(contractor, model, parameters, stdout, cli.error)
                         : us_contractor_write(contractor, input, stdout, cli.error));
    us_contractor_free(contractor);
    us_model_free(model);
    us_pool_free(&pool);
    return cli_finish();
}
