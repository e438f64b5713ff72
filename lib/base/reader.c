/* Reading a stream's frame. */
#include "base/frame.h"
#include "base/limits.h"
#include "base/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

/* What follows the mark at the start of the line, or NULL if it is not there. */
static const char *after_mark(const char *line, const char *mark)
{
    line = us_skip_blanks(line);
    const size_t length = strlen(mark);
    if (strncasecmp(line, mark, length) != 0 || (line[length] && !us_is_blank(line[length])))
        return NULL;
    return us_skip_blanks(line + length);
}

/* Returns the place after the kind, or NULL if this is no first line. */
static const char *parse_kind(const char *line, char kind[US_KIND_SIZE])
{
    const char *word = after_mark(line, US_FIRST_MARK);
    const size_t length = word ? strcspn(word, " \t") : 0;
    memset(kind, 0, US_KIND_SIZE);
    if (length == 0 || length >= US_KIND_SIZE)
        return NULL;
    for (size_t i = 0; i < length; i++)
        kind[i] = (char)tolower((unsigned char)word[i]);
    return word + length;
}

static bool next_filled_line(us_source *source, char **line, us_error *error)
{
    bool at_end;
    return us_source_at_end(source, &at_end, error) && us_source_line(source, line, error);
}

bool us_stream_peek_kind(us_source *source, char kind[US_KIND_SIZE], us_error *error)
{
    char *line;
    if (!next_filled_line(source, &line, error))
        return false;
    parse_kind(line ? line : "", kind);
    us_source_unread(source);
    return true;
}

static bool check_first_line(us_reader *reader, const char *line, const char *kind, int newest,
                             us_error *error)
{
    const us_source *source = reader->source;
    if (!line)
        return us_source_fail(source, error,
                              "the input is empty, where a stream of kind '%s' was expected; "
                              "did the stage before fail?",
                              kind);
    char found[US_KIND_SIZE];
    const char *rest = parse_kind(line, found);
    if (!rest)
        return us_source_fail(source, error,
                              "not a unisigma stream: expected '%s %s %d', not '%.40s'",
                              US_FIRST_MARK, kind, newest, line);
    if (strcmp(found, kind) != 0)
        return us_source_fail(source, error,
                              "this stream is of kind '%s', where '%s' was expected; "
                              "check the order of the stages and of the files",
                              found, kind);
    int64_t version;
    if (!us_parse_integer(rest, &version) || version < 1)
        return us_source_fail(source, error,
                              "the first line must end in a version, as in '%s %s %d'",
                              US_FIRST_MARK, kind, newest);
    if (version > newest)
        return us_source_fail(source, error,
                              "version %" PRId64 " of '%s' is newer than the %d that "
                              "this release reads; upgrade unisigma",
                              version, kind, newest);
    return true;
}

static bool truncated(const us_reader *reader, us_error *error)
{
    return us_fail(error,
                   "%s: the stream is truncated: it stops before its %s line; the stage that "
                   "wrote it did not finish, so run it again",
                   us_source_name(reader->source), US_END_MARK);
}

static bool damaged(const us_reader *reader, us_error *error)
{
    return us_fail(
        error,
        "%s: the binary body is damaged or truncated: a checksum fails after byte %" PRIu64
        "; copy or make the file again",
        us_source_name(reader->source), reader->offset);
}

/* The end of the line counts, so that no byte of a binary stream's header can change unseen. */
static void sum_line(us_reader *reader, const char *line)
{
    const uint64_t other_end = us_source_line_end(reader->source) != US_END_LF;
    reader->checksum = us_checksum(reader->checksum + other_end, line, strlen(line));
}

static bool start_binary_body(us_reader *reader, const char *line, us_error *error)
{
    reader->binary = true;
    if (us_source_line_end(reader->source) == US_END_NONE)
        return truncated(reader, error);
    if (us_source_line_end(reader->source) == US_END_LF &&
        strcmp(line, us_binary_line(reader->checksum).text) == 0)
        return true;
    return us_source_fail(
        reader->source, error,
        "the header of this binary stream was changed or damaged: "
        "its checksum fails; to edit a stream, first convert it with restream --text");
}

static bool gather_header(us_reader *reader, struct us_text *yaml, us_error *error)
{
    for (char *line; us_source_line(reader->source, &line, error) && us_text_ok(yaml, error);) {
        if (line && after_mark(line, US_BINARY_MARK))
            return start_binary_body(reader, line, error);
        if (!line ||
            (us_source_line_end(reader->source) == US_END_NONE && !after_mark(line, US_END_MARK)))
            return truncated(reader, error);
        const char *text = us_skip_blanks(line);
        if (*text && (text[0] != '#' || text[1] == '%')) {
            us_source_unread(reader->source);
            return true;
        }
        if (yaml->length + strlen(line) >= US_MAX_YAML_BYTES)
            return us_source_fail(reader->source, error,
                                  "the header is larger than the limit of %d MiB",
                                  US_MAX_YAML_BYTES / US_MEBIBYTE);
        sum_line(reader, line);
        text += *text == '#';
        us_text_add(yaml, text + us_is_blank(*text));
        us_text_add(yaml, "\n");
    }
    return false;
}

us_reader *us_reader_open(us_source *source, const char *kind, int version, struct us_pool *pool,
                          us_error *error)
{
    us_reader reader = {.source = source, .cursor = ""};
    char *line;
    if (!next_filled_line(source, &line, error) ||
        !check_first_line(&reader, line, kind, version, error))
        return NULL;
    sum_line(&reader, line);
    const size_t first_line = us_source_line_number(source) + 1;
    struct us_text yaml = {0};
    if (gather_header(&reader, &yaml, error))
        reader.header =
            us_card_parse(pool, us_source_name(source), first_line, us_text_string(&yaml), error);
    us_text_free(&yaml);
    if (!us_node_expect(reader.header, US_NODE_MAP, error))
        return NULL;
    us_reader *copy = malloc(sizeof reader);
    if (copy)
        *copy = reader;
    else
        us_error_set(error, "out of memory");
    return copy;
}

const struct us_node *us_reader_header(const us_reader *reader)
{
    return reader->header;
}

bool us_reader_is_binary(const us_reader *reader)
{
    return reader->binary;
}

void us_reader_free(us_reader *reader)
{
    free(reader);
}

static bool take_trailer(us_reader *reader, const char *trailer, us_error *error)
{
    size_t length = strlen(trailer);
    while (length > 0 && us_is_blank(trailer[length - 1]))
        length--;
    if (length > US_MAX_TRAILER)
        return us_source_fail(reader->source, error, "the %s line is too long", US_END_MARK);
    memcpy(reader->trailer, trailer, length);
    reader->ended = true;
    return true;
}

static bool surplus(const us_reader *reader, us_error *error)
{
    return us_source_fail(reader->source, error,
                          "the body holds more than the header says; make the file again");
}

bool us_reader_row(us_reader *reader, char **row, us_error *error)
{
    *row = NULL;
    if (reader->binary)
        return us_source_fail(reader->source, error,
                              "this kind of stream cannot have a binary body");
    if (*reader->cursor)
        return surplus(reader, error);
    reader->cursor = "";
    while (!reader->ended) {
        char *line;
        if (!us_source_line(reader->source, &line, error))
            return false;
        if (!line)
            return truncated(reader, error);
        const char first = *us_skip_blanks(line);
        if (first && first != '#') {
            *row = line;
            return us_source_line_end(reader->source) != US_END_NONE || truncated(reader, error);
        }
        if (after_mark(line, US_FIRST_MARK))
            return us_source_fail(reader->source, error,
                                  "a new stream starts before the %s line of "
                                  "the last, which is truncated; make that one again",
                                  US_END_MARK);
        const char *trailer = after_mark(line, US_END_MARK);
        if (trailer)
            return take_trailer(reader, trailer, error);
    }
    return true;
}

/* After the last, empty chunk come a line end and the end line, which its checksum covers. */
static bool read_binary_end(us_reader *reader, uint64_t expected, us_error *error)
{
    const unsigned char *newline;
    char *line;
    if (!us_source_bytes(reader->source, 1, &newline, error))
        return false;
    if (newline && *newline != '\n')
        return damaged(reader, error);
    if (!us_source_line(reader->source, &line, error))
        return false;
    if (!line || us_source_line_end(reader->source) == US_END_NONE)
        return truncated(reader, error);
    sum_line(reader, line);
    const char *trailer = after_mark(line, US_END_MARK);
    return trailer && reader->checksum == expected ? take_trailer(reader, trailer, error)
                                                   : damaged(reader, error);
}

static bool next_chunk(us_reader *reader, us_error *error)
{
    const unsigned char *bytes;
    if (!us_source_bytes(reader->source, US_WORD_BYTES, &bytes, error))
        return false;
    if (!bytes)
        return truncated(reader, error);
    const uint32_t size = (uint32_t)us_load_word(bytes);
    if (us_load_word(bytes) != us_chunk_word(size) || size > US_MAX_CHUNK_BYTES)
        return damaged(reader, error);
    if (!us_source_bytes(reader->source, size + US_WORD_BYTES, &bytes, error))
        return false;
    if (!bytes)
        return truncated(reader, error);
    const uint64_t expected = us_load_word(bytes + size);
    if (size == 0)
        return read_binary_end(reader, expected, error);
    reader->checksum = us_checksum(reader->checksum, bytes, size);
    if (reader->checksum != expected)
        return damaged(reader, error);
    reader->offset += size + 2 * US_WORD_BYTES;
    reader->chunk = bytes;
    reader->chunk_left = size;
    return true;
}

bool us_reader_bytes(us_reader *reader, void *bytes, size_t size, size_t *got, us_error *error)
{
    *got = 0;
    if (!reader->binary)
        return us_source_fail(reader->source, error, "this stream has no binary body");
    while (*got < size && !reader->ended) {
        if (reader->chunk_left == 0) {
            if (!next_chunk(reader, error))
                return false;
            continue;
        }
        const size_t part = size - *got < reader->chunk_left ? size - *got : reader->chunk_left;
        memcpy((char *)bytes + *got, reader->chunk, part);
        reader->chunk += part;
        reader->chunk_left -= part;
        *got += part;
    }
    return true;
}

bool us_reader_finish(us_reader *reader, const char **trailer, us_error *error)
{
    char *row = NULL, byte;
    size_t got = 0;
    if (reader->binary ? !us_reader_bytes(reader, &byte, 1, &got, error)
                       : !us_reader_row(reader, &row, error))
        return false;
    if (row || got > 0)
        return surplus(reader, error);
    if (trailer)
        *trailer = reader->trailer;
    return true;
}
