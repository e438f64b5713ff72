/* Model cards, with their expressions and members. */
#include "model/members.h"
#include "support/support.h"

bool fuzz(struct input input, us_error *error)
{
    struct us_pool pool = {0};
    struct us_members members;
    const char *path = input_file(input, "input");
    us_model *model = us_members_read(&path, 1, &pool, &members, error);
    const bool ok = model && (members.count == 0 || us_members_select(&members, 1, model, error));
    us_model_free(model);
    us_pool_free(&pool);
    return ok;
}
