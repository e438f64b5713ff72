/* Times the FK step of a global fit, and prints microseconds as `fk value`.
 * Usage: fk DIS_POINTS HADRONIC_POINTS */
#include "fk.h"
#include "race.h"

#include <stdlib.h>

static void step(void *context)
{
    const struct fk_table *tables = context;
    fk_multiply(&tables[0]);
    fk_multiply(&tables[1]);
}

int main(int argc, char **argv)
{
    struct us_pool pool = {0};
    us_error error = {0};
    struct fk_table tables[2];
    const bool ok =
        argc == 3 &&
        fk_make(&tables[0], strtoul(argv[1], NULL, 0), FK_DIS_COLUMNS, &pool, &error) &&
        fk_make(&tables[1], strtoul(argv[2], NULL, 0), FK_HADRONIC_COLUMNS, &pool, &error);
    if (ok)
        race(&(struct runner){.name = "fk", .work = step, .items = 1}, 1, tables);
    us_pool_free(&pool);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
