#include "plot/symbols.h"

#include "data/names.h"
#include "data/units.h"
#include "plot/tex.h"
#include "qcd/kind.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

struct known {
    const char *letters; /* in lower case, and with its digits */
    const char *formula, *unit;
};

static const struct known observables[] = {
    {"x", "x", ""},
    {"z", "z", ""},
    {"xbj", "x", ""},
    {"xb", "x", ""},
    {"y", "y", ""},
    {"yrap", "y", ""},
    {"rapidity", "y", ""},
    {"z", "z", ""},
    {"q2", "Q^2", "GeV^2"},
    {"qsq", "Q^2", "GeV^2"},
    {"w2", "W^2", "GeV^2"},
    {"q", "Q", "GeV"},
    {"w", "W", "GeV"},
    {"pt", "p_T", "GeV"},
    {"ptjet", "p_T^{\\rm jet}", "GeV"},
    {"ptavg", "\\langle p_T\\rangle", "GeV"},
    {"et", "E_T", "GeV"},
    {"etjet", "E_T^{\\rm jet}", "GeV"},
    {"ht", "H_T", "GeV"},
    {"m", "M", "GeV"},
    {"mass", "M", "GeV"},
    {"m2", "M^2", "GeV^2"},
    {"mjj", "m_{jj}", "GeV"},
    {"m12", "m_{jj}", "GeV"},
    {"mll", "m_{\\ell\\ell}", "GeV"},
    {"mll2", "m^2_{\\ell\\ell}", "GeV^2"},
    {"mz2", "m^2_Z", "GeV^2"},
    {"mw2", "m^2_W", "GeV^2"},
    {"mt2", "m^2_t", "GeV^2"},
    {"mttbar", "m_{t\\bar t}", "GeV"},
    {"yttbar", "y_{t\\bar t}", ""},
    {"yt", "y_t", ""},
    {"sqrts", "\\sqrt s", "GeV"},
    {"eta", "\\eta", ""},
    {"etarap", "\\eta", ""},
    {"etal", "\\eta_\\ell", ""},
    {"etae", "\\eta_e", ""},
    {"etamu", "\\eta_\\mu", ""},
    {"ystar", "y^*", ""},
    {"yb", "y_b", ""},
    {"yboost", "y_b", ""},
    {"ymax", "y_{\\rm max}", ""},
    {"xf", "x_F", ""},
    {"xi", "\\xi", ""},
    {"chi", "\\chi", ""},
    {"tau", "\\tau", ""},
    {"sqrttau", "\\sqrt\\tau", ""},
};

/* HEPData names the particle in brackets, as in ET(P=4); that is passed over. */
static const struct known *find_observable(const char *bare)
{
    char letters[US_NAME_SIZE] = "";
    size_t count = 0;
    for (const char *place = bare; *place && !(count > 0 && *place == '('); place++) {
        if (isalnum((unsigned char)*place))
            letters[count++] = *place;
        else if (!strchr("_^${}\\() ", *place) && !(*place == '*' && strstr(bare, "**")))
            return NULL;
    }
    for (size_t o = 0; o < US_COUNT(observables); o++)
        if (strcmp(letters, observables[o].letters) == 0)
            return &observables[o];
    return NULL;
}

static struct us_label unit_label(const char *unit)
{
    struct us_label label = {0};
    const struct us_unit_name plain = us_plain_unit(unit);
    const char *text = us_is_unit(unit) ? plain.text : unit;
    if (strpbrk(text, "$\\^"))
        us_label_formula(&label, text, true);
    else if (strcmp(text, "1") != 0)
        us_label_text(&label, text);
    return label;
}

struct us_symbol us_observable_symbol(const char *name)
{
    char own[US_NAME_SIZE];
    snprintf(own, sizeof own, "%s", name);
    const struct us_unit_name unit = us_remove_unit(own);
    for (size_t end = strlen(own); end > 1 && strchr("_ ", own[end - 1]); end--)
        own[end - 1] = '\0';
    const struct us_bare_name bare = us_bare_name(own);
    const struct known *known = find_observable(bare.text);

    struct us_symbol symbol = {
        .unit = unit_label(unit.text[0] || !known ? unit.text : known->unit),
        .is_rapidity = known && (known->formula[0] == 'y' || strstr(known->formula, "eta"))};
    if (known && !(strchr(own, '$') && strpbrk(own, "\\_^"))) {
        us_label_text(&symbol.name, bare.absolute ? "|" : "");
        us_label_formula(&symbol.name, known->formula, false);
        us_label_text(&symbol.name, bare.absolute ? "|" : "");
    } else if (!strchr(own, '$') && strpbrk(own, "\\{^")) {
        us_label_formula(&symbol.name, own, false);
    } else {
        us_label_tex(&symbol.name, own);
    }
    return symbol;
}

struct us_symbol us_value_symbol(const char *unit)
{
    /* Of the units that are understood, only the barn has this letter. */
    const bool has_barns = us_is_unit(unit) && strchr(us_plain_unit(unit).text, 'b');
    return (struct us_symbol){.name = us_label_of(has_barns ? "cross section" : "value"),
                              .unit = unit_label(unit)};
}

struct us_label us_symbol_label(const struct us_symbol *symbol)
{
    struct us_label label = symbol->name;
    if (symbol->unit.length > 0) {
        us_label_text(&label, " [");
        us_label_join(&label, &symbol->unit);
        us_label_text(&label, "]");
    }
    return label;
}

/* False for another word, such as a function's name. */
static bool write_parton(const char *word, size_t length, const char *factor, struct us_text *tex)
{
    const bool is_quark = strchr("duscbt", *word);
    if (length == 1 && (is_quark || *word == 'g'))
        us_text_printf(tex, "%s%c", factor, *word);
    else if (is_quark && length == 2 && word[1] == 'v')
        us_text_printf(tex, "%s%c_v", factor, *word);
    else if (is_quark && length == strlen("ubar") && strncmp(word + 1, "bar", length - 1) == 0)
        us_text_printf(tex, "%s\\bar %c", factor, *word);
    else if (length == strlen("sea") && strncmp(word, "sea", length) == 0)
        us_text_printf(tex, "%s\\mathrm{sea}", factor);
    else
        return false;
    return true;
}

/* What stands before and after a parton's letter. */
static const char *const DRESS[US_KINDS][2] = {[US_UNPOLARISED] = {"", ""},
                                               [US_POLARISED] = {"\\Delta ", ""},
                                               [US_FRAGMENTATION] = {"D^{", "}"}};

static void write_partons(const char *formula, enum us_kind_name kind, bool with_x,
                          struct us_text *tex)
{
    char factor[sizeof "x\\Delta "];
    snprintf(factor, sizeof factor, "%s%s", with_x ? us_kinds[kind].fraction : "", DRESS[kind][0]);
    while (*formula) {
        size_t length = 0;
        while (isalpha((unsigned char)formula[length]))
            length++;
        if (length == 0)
            us_text_append(tex, *formula == '*' ? "~" : formula, 1);
        else if (write_parton(formula, length, factor, tex))
            us_text_add(tex, DRESS[kind][1]);
        else
            us_text_printf(tex, "\\mathrm{%.*s}", (int)length, formula);
        formula += length > 0 ? length : 1;
    }
}

static bool divides_by_partons(const char *formula)
{
    const char *slash = strchr(formula, '/');
    return slash && strpbrk(slash, "gduscbt");
}

struct us_label us_parton_label(const char *formula, enum us_kind_name kind, bool with_x)
{
    const char *x = us_kinds[kind].fraction;
    struct us_text tex = {0};
    if (strpbrk(formula, "/*^(")) {
        write_partons(formula, kind, !divides_by_partons(formula), &tex);
    } else {
        const bool is_sum = strpbrk(formula, "+-");
        us_text_printf(&tex, "%s%s%s", with_x ? x : "", with_x ? "~" : "", is_sum ? "(" : "");
        write_partons(formula, kind, false, &tex);
        if (is_sum)
            us_text_add(&tex, ")");
        else
            us_text_printf(&tex, "(%s, Q)", x);
    }
    struct us_label label = {0};
    us_label_formula(&label, us_text_string(&tex), false);
    us_text_free(&tex);
    return label;
}
