/* All input comes through here: gzip, byte-order marks, UTF-16 and line ends. */
#ifndef US_BASE_SOURCE_H
#define US_BASE_SOURCE_H

#include "base/error.h"

typedef struct us_source us_source;

/* NULL or "-" is standard input. Reading never waits for more than the line asked for. */
us_source *us_source_open(const char *path, us_error *error);
/* The bytes must outlive the source. */
us_source *us_source_from_memory(const char *name, const void *bytes, size_t size, us_error *error);
void us_source_close(us_source *source);

const char *us_source_name(const us_source *source);
size_t us_source_line_number(const us_source *source);

/* The next line, as UTF-8 without its end; the caller may change it until the next call.
 * *line is NULL at the end of the input. */
bool us_source_line(us_source *source, char **line, us_error *error);
/* The next us_source_line returns the last line again, which must not have been changed. */
void us_source_unread(us_source *source);
/* Skips blank lines, and tells whether anything is left. */
bool us_source_at_end(us_source *source, bool *at_end, us_error *error);

/* How the last line was ended. */
enum us_line_end { US_END_NONE, US_END_LF, US_END_CR };
enum us_line_end us_source_line_end(const us_source *source);

/* The next `size` bytes, valid until the next call; *bytes is NULL if fewer are left. */
bool us_source_bytes(us_source *source, size_t size, const unsigned char **bytes, us_error *error);

/* Sets "name:line: ..." for the last line read. */
void us_source_error(const us_source *source, us_error *error, const char *format, ...)
    US_PRINTF(3, 4);
#define us_source_fail(...) (us_source_error(__VA_ARGS__), false)

#endif
