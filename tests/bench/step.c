/* Times the step of a fit beside that of an FK table, and prints microseconds as `name value`.
 * Usage: step MODEL SIGMA LEGS */
#include "fk.h"
#include "predict/predictor.h"
#include "race.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH = 64 };

struct bench {
    us_error error;
    us_predictor *predictor;
    us_model *models[BATCH];
    double parameters[US_MAX_PARAMETERS];
    size_t bins;
    double *values, *derivatives;
    struct fk_table fk;
};

static void check(const struct bench *bench, bool ok)
{
    if (!ok) {
        fprintf(stderr, "step: %s\n", bench->error.message);
        exit(EXIT_FAILURE);
    }
}

static void set_parameters(struct bench *bench, us_model *model)
{
    for (size_t p = 0; p < us_model_parameter_count(model); p++)
        bench->parameters[p] *= 1 + DBL_EPSILON;
    check(bench, us_model_set_parameters(model, bench->parameters, &bench->error));
}

static void step(void *context)
{
    struct bench *bench = context;
    set_parameters(bench, bench->models[0]);
    check(bench,
          us_predict(bench->predictor, bench->models[0], bench->values, NULL, &bench->error));
}

static void derivatives(void *context)
{
    struct bench *bench = context;
    set_parameters(bench, bench->models[0]);
    check(bench, us_predict(bench->predictor, bench->models[0], bench->values, bench->derivatives,
                            &bench->error));
}

static void batch(void *context)
{
    struct bench *bench = context;
    for (size_t m = 0; m < BATCH; m++)
        set_parameters(bench, bench->models[m]);
    check(bench, us_predict_many(bench->predictor, (const us_model *const *)bench->models, BATCH,
                                 bench->derivatives, &bench->error));
}

/* The same bins from an FK table. */
static void fk_step(void *context)
{
    const struct bench *bench = context;
    fk_multiply(&bench->fk);
}

static void set_up(struct bench *bench, char **argv, struct us_pool *pool)
{
    us_error *error = &bench->error;
    bench->predictor = us_predictor_read(argv[2], NULL, error);
    check(bench, bench->predictor);
    for (size_t m = 0; m < BATCH; m++) {
        bench->models[m] = us_model_read(argv[1], error);
        check(bench, bench->models[m]);
    }
    for (size_t p = 0; p < us_model_parameter_count(bench->models[0]); p++)
        bench->parameters[p] = us_model_parameter_value(bench->models[0], p);
    bench->bins = us_predictor_bin_count(bench->predictor);
    const size_t width = strcmp(argv[3], "2") == 0 ? FK_HADRONIC_COLUMNS : FK_DIS_COLUMNS;
    bench->values = US_NEW(pool, bench->bins, double, error);
    bench->derivatives = US_NEW(pool, US_MAX_PARAMETERS * bench->bins, double, error);
    check(bench, bench->values && bench->derivatives &&
                     fk_make(&bench->fk, bench->bins, width, pool, error));
}

int main(int argc, char **argv)
{
    static struct bench bench;
    if (argc != 4)
        return 2;
    struct us_pool pool = {0};
    set_up(&bench, argv, &pool);
    struct runner runners[] = {{.name = "step", .work = step, .items = 1},
                               {.name = "fk", .work = fk_step, .items = 1},
                               {.name = "derivatives", .work = derivatives, .items = 1},
                               {.name = "batched", .work = batch, .items = BATCH}};
    race(runners, US_COUNT(runners), &bench);
    printf("fk_size %zu\n", bench.bins * bench.fk.width * sizeof(float));
    us_pool_free(&pool);
    return EXIT_SUCCESS;
}
