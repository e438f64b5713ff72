/* What the fuzz targets share. Each runs in a folder of its own, which seeds.sh has filled. */
#ifndef FUZZ_SUPPORT_H
#define FUZZ_SUPPORT_H

#include "base/source.h"

#include <stdint.h>
#include <stdio.h>

struct input {
    const uint8_t *bytes;
    size_t size;
};

/* Each target defines this. It returns whether the input was accepted; if not, there must be a
 * message. */
bool fuzz(struct input input, us_error *error);

us_source *input_source(struct input input);
/* Saves the input under this name, and returns the name. */
const char *input_file(struct input input, const char *name);
/* Takes the input up to its next form feed, for a format that has several files. */
struct input input_part(struct input *rest);

/* Takes output, and drops it. */
FILE *sink(void);

/* Stops the fuzzer unless the condition holds. */
void require(bool condition, const char *what);

#endif
