/* The main program of every unit test. */
#include "support.h"

#include <ftw.h>
#include <gsl/gsl_errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

enum { TIMEOUT_SECONDS = 3600, OPEN_FOLDERS = 8, SCRATCH_PATHS = 32 };

static char scratch_folder[] = "/tmp/unisigma-test-XXXXXX";

const char *scratch_file(const char *name, const char *text)
{
    static char paths[SCRATCH_PATHS][PATH_MAX];
    static size_t used;
    char *path = paths[used++ % SCRATCH_PATHS];
    snprintf(path, PATH_MAX, "%s/%s", scratch_folder, name);
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    fputs(text, file);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

int main(int argc, char **argv)
{
    if (argc < 1 || !mkdtemp(scratch_folder))
        return EXIT_FAILURE;
    gsl_set_error_handler_off();
    TCase *tests = tcase_create("unit");
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    Suite *suite = suite_create(argv[0]);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_set_tap(runner, "-");
    srunner_run_all(runner, CK_SILENT);
    const int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    nftw(scratch_folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
