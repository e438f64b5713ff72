/* NNPDF commondata folders. */
#include "formats/datafile.h"
#include "support/support.h"

bool fuzz(struct input input, us_error *error)
{
    static const char *const files[] = {"TOY_1JET/metadata.yaml", "TOY_1JET/data.yaml",
                                        "TOY_1JET/kinematics.yaml", "TOY_1JET/errors.yaml"};
    for (size_t i = 0; i < US_COUNT(files); i++)
        input_file(input_part(&input), files[i]);
    struct us_pool pool = {0};
    static const struct us_data_options choices[] = {{.select = "PT"}, {.select = "POSITIVE"}, {0}};
    bool ok = false;
    for (size_t i = 0; i < US_COUNT(choices); i++) {
        struct us_dataset set;
        ok |= us_data_read("TOY_1JET", &choices[i], &pool, &set, error) &&
              us_dataset_write(&set, 0, sink(), error);
    }
    us_pool_free(&pool);
    return ok;
}
