/* What every command shares: options, help, messages and the exit status. */
#ifndef CLI_H
#define CLI_H

#include "base/error.h"

#include <stdint.h>

enum cli_type {
    CLI_FLAG,    /* bool */
    CLI_STRING,  /* const char * */
    CLI_NUMBER,  /* double */
    CLI_INTEGER, /* int64_t, not negative */
    CLI_LIST,    /* struct cli_list: an option that may be repeated */
};

struct cli_list {
    const char *const *items;
    size_t count;
};

/* A table of these ends with {0}. A target keeps its value unless the option is given. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is that of the help. */
struct cli_option {
    char letter; /* or 0 */
    const char *name;
    const char *argument; /* its name in the help, or NULL for a flag */
    enum cli_type type;
    void *target;
    const char *help;
};

struct cli_about {
    const char *name;
    const char *usage; /* what follows the name */
    const char *summary;
    const char *example;
    size_t min_operands;
    size_t max_operands; /* SIZE_MAX for any number */
};

struct cli {
    struct cli_list operands;
    const char *input;   /* the last operand, or "-" */
    const char *command; /* the command line without --threads and --text, for a history */
    us_error *error;     /* prints notices on stderr */
};

/* Handles --help, --version and wrong usage, and sets up GSL, the BLAS and SIGPIPE. */
struct cli cli_parse(int argc, char **argv, const struct cli_about *about,
                     const struct cli_option *options);
/* The index of value among the choices (ended by NULL), or wrong usage. */
int cli_choice(const char *option, const char *value, const char *const *choices);
/* Before long work: ends the command if its output would be binary, and go to a terminal. */
void cli_check_output(bool binary);
/* Exit status 2. */
_Noreturn void cli_usage_error(const char *format, ...) US_PRINTF(1, 2);
/* Prints the message of cli.error; exit status 1. */
_Noreturn void cli_die(void);
/* Closes stdout, and returns the exit status for main. */
int cli_finish(void);

/* Takes a library call's result: false or NULL ends the command. */
static inline void cli_check(bool succeeded)
{
    if (!succeeded)
        cli_die();
}

#endif
