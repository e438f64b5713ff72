/* The options with which chi2 and todata read data files. */
#ifndef DATA_OPTIONS_H
#define DATA_OPTIONS_H

#include "common/cli.h"
#include "formats/datafile.h"

/* Rows for a table of options, given a struct us_data_options and a struct cli_list of cuts. */
/* clang-format off */
#define CLI_DATA_OPTIONS(data, cuts) \
    {'c', "cut", "CUT", CLI_LIST, &(cuts), "keep the points that pass, as in 'Q2>=3.5'; repeatable"}, \
    {0, "select", "NAME", CLI_STRING, &(data).select, "which variable, observable or column to read"}, \
    {0, "variant", "NAME", CLI_STRING, &(data).variant, "a variant of a commondata set"}, \
    {0, "matrix", "FILE", CLI_STRING, &(data).matrix, "correlations or covariance; none; diagonal"}, \
    {0, "unit", "UNIT", CLI_STRING, &(data).unit, "the unit that the data are in"}, \
    {0, "correlated", "LABELS", CLI_STRING, &(data).correlated, "errors correlated, also between sets"}, \
    {0, "local", "LABELS", CLI_STRING, &(data).local, "errors correlated within each set only"}, \
    {0, "uncorrelated", "LABELS", CLI_STRING, &(data).uncorrelated, "errors that are not correlated"}, \
    {0, "additive", "LABELS", CLI_STRING, &(data).additive, "errors that never scale"}, \
    {0, "multiplicative", "LABELS", CLI_STRING, &(data).multiplicative, "errors that scale with the theory"}, \
    {0, "ignore", "LABELS", CLI_STRING, &(data).ignore, "errors and corrections to leave out"}
/* clang-format on */

#endif
