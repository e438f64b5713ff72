/* Predictions from several grids side by side, as the command contract writes them. */
#ifndef US_PREDICT_CONTRACT_H
#define US_PREDICT_CONTRACT_H

#include "grid/grid.h"
#include "grid/pdf.h"
#include "predict/predictor.h"

enum us_breakdown { US_BY_TERM, US_BY_CHANNEL, US_WHOLE };

struct us_contract_request {
    const char *terms;  /* or NULL */
    const char *derive; /* the path of a card, or NULL */
    enum us_breakdown breakdown;
    bool check;
    bool covariance;
    bool is_smooth;   /* see us_predictor_make_smooth */
    bool derivatives; /* add a column for each free parameter, or each one that is served */
    bool keeps_going; /* answer a row that cannot be evaluated with a refusal */
    struct us_variation variation; /* for raw grids */
    const char *command;           /* for the history */
};

typedef struct us_contractor us_contractor;

/* No path means standard input. */
us_contractor *us_contractor_open(const char *const *paths, size_t path_count,
                                  const struct us_contract_request *request, us_error *error);
void us_contractor_free(us_contractor *contractor);

/* What a prediction is made with: a model or, for raw grids alone, other PDFs. */
struct us_contract_input {
    const us_model *model; /* or NULL */
    struct us_pdf pdf;
};

static inline struct us_contract_input us_input_of_model(const us_model *model)
{
    return (struct us_contract_input){model, us_pdf_of_model(model)};
}

/* Derivatives are by these parameters of the model. */
struct us_parameter_list {
    size_t count;
    size_t items[US_MAX_PARAMETERS];
};

const struct us_contract_request *us_contractor_request(const us_contractor *contractor);
bool us_contractor_predict(us_contractor *contractor, const struct us_contract_input *input,
                           const struct us_parameter_list *parameters, struct us_pool *pool,
                           struct us_prediction *prediction, us_error *error);
/* Writes one prediction, and flushes it. */
bool us_contractor_write(us_contractor *contractor, struct us_contract_input input, FILE *file,
                         us_error *error);
/* Reads a row of parameter names, then writes a prediction for each row of values as it comes. */
bool us_contractor_serve(us_contractor *contractor, us_model *model, const char *path, FILE *file,
                         us_error *error);

#endif
