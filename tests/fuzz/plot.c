/* The streams that plotfit draws, as far as the script for gnuplot. */
#include "plot/plot.h"
#include "support/support.h"

bool fuzz(struct input input, us_error *error)
{
    const char *path = input_file(input, "input");
    struct us_plot plot = {.format = US_PLOT_GNUPLOT, .paths = {&path, 1}, .ratio = input.size % 2};
    if (us_plot_write(&plot, sink(), error))
        return true;
    /* Not every kind of stream has a ratio. */
    plot.ratio = false;
    return us_plot_write(&plot, sink(), error);
}
