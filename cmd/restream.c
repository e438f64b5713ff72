/* restream: a stream from its text form to its binary form, or back. */
#include "common/cli.h"
#include "events/events.h"

#include <unistd.h>

static const struct cli_about about = {
    .name = "restream",
    .usage = "[--text | --binary] [FILE]",
    .summary = "Converts events or grids between text and binary, without loss, and checks them.",
    .example = "restream --text run.events | head -40",
    .max_operands = 1,
};

int main(int argc, char **argv)
{
    bool text = false, binary = false;
    const struct cli_option options[] = {
        {0, "text", NULL, CLI_FLAG, &text, "write text; the default on a terminal"},
        {0, "binary", NULL, CLI_FLAG, &binary, "write a binary body; the default elsewhere"},
        {0},
    };
    const struct cli cli = cli_parse(argc, argv, &about, options);
    if (text && binary)
        cli_usage_error("give --text or --binary, not both");
    binary |= !text && !isatty(STDOUT_FILENO);
    cli_check_output(binary);

    us_source *source = us_source_open(cli.input, cli.error);
    cli_check(source);
    us_event_reader *reader = us_event_reader_open(source, cli.error);
    cli_check(reader);
    cli_check(us_events_copy(reader, stdout, binary, cli.error));
    us_event_reader_free(reader);
    us_source_close(source);
    return cli_finish();
}
