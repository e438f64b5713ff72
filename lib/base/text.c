#include "base/text.h"

#include "base/number.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FIRST_CAPACITY = 256 };

/* Makes room for `more` characters and the final NUL. */
static bool make_room(struct us_text *text, size_t more)
{
    if (text->failed)
        return false;
    if (text->length + more < text->capacity)
        return true;
    const size_t capacity = 2 * text->capacity + more + FIRST_CAPACITY;
    char *chars = realloc(text->chars, capacity);
    if (!chars) {
        text->failed = true;
        return false;
    }
    chars[text->length] = '\0';
    text->chars = chars;
    text->capacity = capacity;
    return true;
}

void us_text_append(struct us_text *text, const char *chars, size_t length)
{
    if (!make_room(text, length))
        return;
    memcpy(text->chars + text->length, chars, length);
    text->length += length;
    text->chars[text->length] = '\0';
}

void us_text_add(struct us_text *text, const char *string)
{
    us_text_append(text, string, strlen(string));
}

void us_text_vprintf(struct us_text *text, const char *format, va_list arguments)
{
    for (size_t needed = 0; make_room(text, needed);) {
        const size_t room = text->capacity - text->length;
        va_list copy;
        va_copy(copy, arguments);
        const int length = us_vformat(text->chars + text->length, room, format, copy);
        va_end(copy);
        text->failed = length < 0;
        needed = (size_t)length;
        if (needed < room) {
            text->length += needed;
            return;
        }
        text->chars[text->length] = '\0';
    }
}

void us_text_printf(struct us_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    us_text_vprintf(text, format, arguments);
    va_end(arguments);
}

/* The table of well-formed sequences in RFC 3629, section 4. */
size_t us_utf8_length(const char *string)
{
    const unsigned char *bytes = (const unsigned char *)string;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4)
        return 0;
    const unsigned lowest = bytes[0] == 0xE0 ? 0xA0 : bytes[0] == 0xF0 ? 0x90 : 0x80;
    const unsigned highest = bytes[0] == 0xED ? 0x9F : bytes[0] == 0xF4 ? 0x8F : 0xBF;
    if (bytes[1] < lowest || bytes[1] > highest)
        return 0;
    const size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    for (size_t i = 2; i < length; i++)
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
    return length;
}

/* The character that starts here, if YAML forbids it or takes it for a line end or a blank; else 0.
 * A byte that is not UTF-8 is read as Latin-1. */
static unsigned needs_escape(const char *string, size_t *length)
{
    const unsigned char *bytes = (const unsigned char *)string;
    *length = us_utf8_length(string);
    if (*length == 0) {
        *length = 1;
        return bytes[0];
    }
    unsigned code = *length == 1 ? bytes[0] : bytes[0] & (0x7FU >> *length);
    for (size_t i = 1; i < *length; i++)
        code = code << 6 | (bytes[i] & 0x3FU);
    const bool control = code < ' ' || (code >= 0x7F && code <= 0xA0);
    const bool separator = code == 0x2028 || code == 0x2029;
    const bool mark = code == 0xFEFF || code == 0xFFFE || code == 0xFFFF;
    return control || separator || mark ? code : 0;
}

static bool can_stand_plain(const char *string)
{
    static const char *const reserved[] = {"",   "~",  "null", "true", "false", "yes",
                                           "no", "on", "off",  "<<",   "="};
    for (size_t i = 0; i < US_COUNT(reserved); i++)
        if (strcasecmp(string, reserved[i]) == 0)
            return false;
    double number;
    if (string[strlen(string) - 1] == ' ' || strpbrk(string, ":#,[]{}?") ||
        (strchr(" -.&*!|>'\"%@`", string[0]) &&
         (string[0] == ' ' || !us_parse_number(string, &number))))
        return false;
    size_t length;
    for (const char *at = string; *at; at += length)
        if (needs_escape(at, &length))
            return false;
    return true;
}

void us_text_scalar(struct us_text *text, const char *string)
{
    if (can_stand_plain(string)) {
        us_text_add(text, string);
        return;
    }
    us_text_add(text, "\"");
    size_t length;
    for (const char *at = string; *at; at += length) {
        const unsigned code = needs_escape(at, &length);
        if (code == '\n')
            us_text_add(text, "\\n");
        else if (code)
            us_text_printf(text, "\\u%04X", code);
        else if (*at == '"' || *at == '\\')
            us_text_printf(text, "\\%c", *at);
        else
            us_text_append(text, at, length);
    }
    us_text_add(text, "\"");
}

void us_text_numbers(struct us_text *text, const double *numbers, size_t count)
{
    us_text_add(text, "[");
    for (size_t i = 0; i < count; i++) {
        us_text_add(text, i > 0 ? ", " : "");
        us_text_add(text, us_digits(numbers[i]).text);
    }
    us_text_add(text, "]");
}

void us_text_indent(struct us_text *text, const char *prefix, const char *lines)
{
    while (*lines) {
        const size_t length = strcspn(lines, "\n");
        us_text_add(text, prefix);
        us_text_append(text, lines, length);
        us_text_add(text, "\n");
        lines += length + (lines[length] == '\n');
    }
}

const char *us_text_string(const struct us_text *text)
{
    return text->chars ? text->chars : "";
}

bool us_text_ok(const struct us_text *text, us_error *error)
{
    return !text->failed || us_fail(error, "out of memory");
}

void us_text_free(struct us_text *text)
{
    free(text->chars);
    *text = (struct us_text){0};
}

char *us_text_keep(struct us_text *text, struct us_pool *pool, us_error *error)
{
    char *string =
        us_text_ok(text, error) ? us_pool_string(pool, us_text_string(text), error) : NULL;
    us_text_free(text);
    return string;
}
