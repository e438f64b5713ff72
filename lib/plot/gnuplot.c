#include "plot/gnuplot.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>

extern char **environ;

/* The child's standard streams, by their descriptors. Unlike pipes, files cannot deadlock. */
enum { SCRIPT, PICTURE, MESSAGES, STREAMS };
enum { NOT_FOUND_STATUS = 127 };

static int spawn(FILE *const streams[STREAMS], pid_t *child)
{
    char name[] = "gnuplot";
    char defaults[] = "--default-settings";
    char *const arguments[] = {name, defaults, NULL};
    posix_spawn_file_actions_t actions;
    int status = posix_spawn_file_actions_init(&actions);
    if (status != 0)
        return status;
    for (int stream = 0; status == 0 && stream < STREAMS; stream++)
        status = posix_spawn_file_actions_adddup2(&actions, fileno(streams[stream]), stream);
    if (status == 0)
        status = posix_spawnp(child, name, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return status;
}

/* gnuplot gives the cause on its last line with text. */
static bool report_failure(FILE *messages, us_error *error)
{
    char line[US_MESSAGE_SIZE / 2];
    us_error_set(error, "gnuplot failed without a message");
    if (fseek(messages, 0, SEEK_SET) != 0)
        return false;
    while (fgets(line, sizeof line, messages)) {
        line[strcspn(line, "\n")] = '\0';
        const char *text = line + strspn(line, " \t");
        if (*text)
            us_error_set(error, "gnuplot failed: %s", text);
    }
    return false;
}

static bool run(const char *script, FILE *const streams[STREAMS], us_error *error)
{
    if (fputs(script, streams[SCRIPT]) < 0 || fseek(streams[SCRIPT], 0, SEEK_SET) != 0)
        return us_fail(error, "cannot write a temporary file: %s", strerror(errno));
    pid_t child = 0;
    int status = 0;
    const int failure = spawn(streams, &child);
    while (failure == 0 && waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return us_fail(error, "cannot wait for gnuplot: %s", strerror(errno));
    if (failure != 0 || (WIFEXITED(status) && WEXITSTATUS(status) == NOT_FOUND_STATUS))
        return us_fail(error, "cannot run gnuplot: %s; install it, or use --format gnuplot",
                       strerror(failure != 0 ? failure : ENOENT));
    return (WIFEXITED(status) && WEXITSTATUS(status) == 0) ||
           report_failure(streams[MESSAGES], error);
}

static bool copy(FILE *picture, FILE *file, us_error *error)
{
    char bytes[BUFSIZ];
    if (fseek(picture, 0, SEEK_SET) != 0)
        return us_fail(error, "cannot read a temporary file: %s", strerror(errno));
    while (!feof(picture)) {
        const size_t count = fread(bytes, 1, sizeof bytes, picture);
        if (ferror(picture) || fwrite(bytes, 1, count, file) != count)
            return us_fail(error, "cannot write the picture: %s", strerror(errno));
    }
    return true;
}

bool us_gnuplot_run(const char *script, FILE *file, us_error *error)
{
    FILE *streams[STREAMS] = {NULL};
    bool ok = true;
    for (int stream = 0; ok && stream < STREAMS; stream++) {
        streams[stream] = tmpfile();
        ok = streams[stream] || us_fail(error, "cannot make a temporary file: %s", strerror(errno));
    }
    ok = ok && run(script, streams, error) && copy(streams[PICTURE], file, error);
    for (int stream = 0; stream < STREAMS; stream++)
        if (streams[stream])
            fclose(streams[stream]);
    return ok;
}
