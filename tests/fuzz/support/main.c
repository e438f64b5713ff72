/* The entry point that libFuzzer calls. */
#include "support.h"

#include <gsl/gsl_errno.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    gsl_set_error_handler_off();
    us_error error = {0};
    if (!fuzz((struct input){bytes, size}, &error)) {
        require(error.message[0], "a refusal has a message");
        /* A seed that is refused would leave most of its parser out of reach. */
        require(!getenv("CHECK_SEEDS"), error.message);
    }
    return 0;
}

void require(bool condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "required, but not so: %s\n", what);
    abort();
}

us_source *input_source(struct input input)
{
    us_source *source = us_source_from_memory("input", input.bytes, input.size, NULL);
    require(source, "memory for a source");
    return source;
}

const char *input_file(struct input input, const char *name)
{
    FILE *file = fopen(name, "wb");
    require(file && fwrite(input.bytes, 1, input.size, file) == input.size && fclose(file) == 0,
            "the input can be saved");
    return name;
}

struct input input_part(struct input *rest)
{
    const uint8_t *end = memchr(rest->bytes, '\f', rest->size);
    const struct input part = {rest->bytes, end ? (size_t)(end - rest->bytes) : rest->size};
    rest->bytes += part.size + (end != NULL);
    rest->size -= part.size + (end != NULL);
    return part;
}

FILE *sink(void)
{
    static FILE *file;
    if (!file)
        file = fopen("/dev/null", "w");
    require(file, "/dev/null opens");
    return file;
}

/* Cards name files, and a fuzzer's names must stay within its folder. The linker's --wrap sends
 * every us_source_open here. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
us_source *__real_us_source_open(const char *path, us_error *error);
us_source *__wrap_us_source_open(const char *path, us_error *error);

us_source *__wrap_us_source_open(const char *path, us_error *error)
{
    if (path && path[0] != '/' && path[0] != '-' && !strstr(path, ".."))
        return __real_us_source_open(path, error);
    us_error_set(error, "outside the fuzzer's folder");
    return NULL;
}
/* NOLINTEND(bugprone-reserved-identifier) */
