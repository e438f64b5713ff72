/* The list of processes. */
#include "process/process.h"

/* Each process is one line here, naming its struct us_process. */
/* clang-format off */
#define PROCESSES(ENTRY) \
    /* inclusive DIS */ \
    ENTRY(us_inclusive_dis) \
    \
    /* hadron collisions to jets */ \
    ENTRY(us_jets_process) \
    ENTRY(us_dijets_process) \
    ENTRY(us_threejets_process) \
    \
    /* vector bosons, and jets in DIS */ \
    ENTRY(us_boson_process) \
    ENTRY(us_disjets_process) \
    ENTRY(us_quarkless_process) \
    \
    /* end */
/* clang-format on */

#define DECLARE(process) extern const struct us_process process;
#define ADDRESS(process) &(process),

PROCESSES(DECLARE)
static const struct us_process *const processes[] = {PROCESSES(ADDRESS) NULL};

const struct us_process *us_process_find(const struct us_node *card, us_error *error)
{
    const char *names[US_COUNT(processes)] = {NULL};
    for (size_t i = 0; processes[i]; i++)
        names[i] = processes[i]->name;
    int choice = 0;
    if (!us_node_choice(us_node_require(card, "process", error), names, &choice, error))
        return NULL;
    return processes[choice];
}
