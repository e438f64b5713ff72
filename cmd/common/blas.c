#include "common/blas.h"

#include <string.h>

#ifdef US_OPENBLAS
void openblas_set_num_threads(int count);

static char **lent_slot;
static char *lent_variable;

#ifdef __GLIBC__
/* As it is loaded, OpenBLAS starts a thread for each core, with a large buffer. That slows every
 * stage of a pipe, and can hang under a batch queue's memory cap. Only the environment stops it,
 * and setenv does not work this early, so a variable that no library reads lends its slot. */
static void before_libraries(int argc, char **argv, char **environment)
{
    (void)argc, (void)argv;
    static const char *const lenders[] = {"OPENBLAS_NUM_THREADS=", "_=", "PWD=", "PATH=", NULL};
    for (const char *const *lender = lenders; *lender; lender++) {
        for (char **slot = environment; *slot; slot++) {
            if (strncmp(*slot, *lender, strlen(*lender)) != 0)
                continue;
            lent_slot = slot;
            lent_variable = *slot;
            *slot = "OPENBLAS_NUM_THREADS=1";
            return;
        }
    }
}

__attribute__((section(".preinit_array"),
               used)) static void (*const early_hook)(int, char **, char **) = before_libraries;
#endif
#endif

void cli_keep_blas_on_one_thread(void)
{
#ifdef US_OPENBLAS
    if (lent_slot)
        *lent_slot = lent_variable;
    openblas_set_num_threads(1);
#endif
}
