/* The list of processes. */
#include "process/process.h"

/* Each process is one line here, naming its struct us_process. */
/* clang-format off */
#define PROCESSES(ENTRY) \
    ENTRY(us_dis_process) \
    ENTRY(us_jets_process) \
    ENTRY(us_dijets_process) \
    ENTRY(us_threejets_process) \
    ENTRY(us_boson_process) \
    ENTRY(us_drell_yan_process) \
    ENTRY(us_disjets_process) \
    ENTRY(us_quarkless_process) \
    ENTRY(us_annihilation_process) \
    ENTRY(us_sidis_process) \
    ENTRY(us_hadrons_process)
/* clang-format on */

#define DECLARE(process) extern const struct us_process process;
#define ADDRESS(process) &(process),

PROCESSES(DECLARE)
const struct us_process *const us_processes[] = {PROCESSES(ADDRESS) NULL};

const struct us_process *us_process_find(const struct us_node *card, us_error *error)
{
    const char *names[US_COUNT(us_processes)] = {NULL};
    for (size_t i = 0; us_processes[i]; i++)
        names[i] = us_processes[i]->name;
    int choice = 0;
    if (!us_node_choice(us_node_require(card, "process", error), names, &choice, error))
        return NULL;
    return us_processes[choice];
}
