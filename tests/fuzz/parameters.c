/* The rows of parameters that drive contract. */
#include "predict/contract.h"
#include "support/support.h"

bool fuzz(struct input input, us_error *error)
{
    const struct us_contract_request request = {.breakdown = US_WHOLE,
                                                .variation = {1, 1},
                                                .command = "",
                                                .derivatives = true,
                                                .keeps_going = input.size % 2,
                                                .is_smooth = input.size % 3 == 0};
    us_model *model = us_model_read("free.yaml", error);
    us_contractor *contractor =
        us_contractor_open((const char *[]){"sample.sigma"}, 1, &request, error);
    require(model && contractor, "the sample model and grid are there");
    const bool ok =
        us_contractor_serve(contractor, model, input_file(input, "input"), sink(), error);
    us_contractor_free(contractor);
    us_model_free(model);
    return ok;
}
