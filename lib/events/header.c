#include "events/header.h"

#include "base/limits.h"
#include "base/number.h"
#include "model/model.h"

#include <string.h>
#include <strings.h>

enum { PDG_GLUON = 21 };

static const char *const beam_names[] = {
    [US_PROTON] = "p", [US_ANTIPROTON] = "pbar", [US_OBSERVED_HADRON] = "h", NULL};
static const char *const header_keys[] = {"title",  "unit",    "beams",    "observables", "bins",
                                          "sizes",  "terms",   "channels", "nf",          "scales",
                                          "masses", "history", "kind"};

bool us_term_is_fixed_order(const struct us_term *term)
{
    static const char *const others[] = {"threshold", "ew", "fk", NULL};
    return us_name_index(term->name, others) < 0;
}

bool us_beams_read(const struct us_node *header, enum us_beam beams[US_MAX_LEGS], size_t *leg_count,
                   us_error *error)
{
    const struct us_node *list = us_header_list(header, "beams", US_MAX_LEGS, error);
    if (!list)
        return false;
    *leg_count = list->count;
    for (size_t leg = 0; leg < US_MAX_LEGS; leg++) {
        int choice = US_PROTON;
        if (leg < list->count && !us_node_choice(&list->items[leg], beam_names, &choice, error))
            return false;
        beams[leg] = (enum us_beam)choice;
    }
    return true;
}

void us_beams_write(const enum us_beam beams[US_MAX_LEGS], size_t leg_count, struct us_text *yaml)
{
    us_text_add(yaml, "beams: [");
    for (size_t leg = 0; leg < leg_count; leg++)
        us_text_printf(yaml, "%s%s", leg > 0 ? ", " : "", beam_names[beams[leg]]);
    us_text_add(yaml, "]\n");
}

static bool read_kernels(const struct us_node *list, size_t leg_count, struct us_term *term,
                         us_error *error)
{
    if (list->kind != US_NODE_LIST || list->count != leg_count)
        return us_node_fail(list, error,
                            "'kernels' must list one name for each of the %zu beams; "
                            "give none for a beam without a kernel",
                            leg_count);
    for (size_t leg = 0; leg < leg_count; leg++) {
        const char *name;
        if (!us_node_string(&list->items[leg], &name, error))
            return false;
        if (strcasecmp(name, "none") != 0 && !(term->kernels[leg] = us_kernel_find(name, error)))
            return us_node_fail(list, error, "%s", us_error_message(error));
    }
    return true;
}

static bool read_divisor(const struct us_node *list, struct us_term *term, us_error *error)
{
    if (list->kind != US_NODE_LIST || list->count == 0 || list->count > US_COUNT(term->over))
        return us_node_fail(
            list, error, "'over' is [r1] or [r1, r2], for the divisor 1 + r1 alphas + r2 alphas^2");
    return us_node_numbers(list, term->over, list->count, error);
}

static bool read_term(const struct us_node *map, size_t leg_count, struct us_term *term,
                      us_error *error)
{
    static const char *const keys[] = {"name", "alphas", "kernels", "over", NULL};
    int64_t alphas;
    if (!us_node_keys(map, keys, error) ||
        !us_node_string(us_node_require(map, "name", error), &term->name, error) ||
        !us_node_integer(us_node_require(map, "alphas", error), 0, US_MAX_ALPHAS_POWER, &alphas,
                         error))
        return false;
    if (!*term->name || strchr(term->name, ','))
        return us_node_fail(map, error,
                            "a term needs a name without commas, so that --terms can list it");
    if (strcasecmp(term->name, "born") == 0)
        term->name = "born";
    term->alphas = (int)alphas;
    const struct us_node *kernels = us_node_find(map, "kernels"), *over = us_node_find(map, "over");
    return (!kernels || read_kernels(kernels, leg_count, term, error)) &&
           (!over || read_divisor(over, term, error));
}

static bool read_terms(const struct us_node *header, struct us_pool *pool,
                       struct us_event_header *events, us_error *error)
{
    const struct us_node *list = us_header_list(header, "terms", US_MAX_TERMS, error);
    if (!list || !(events->terms = US_NEW(pool, list->count, struct us_term, error)))
        return false;
    events->term_count = list->count;
    for (size_t i = 0; i < list->count; i++)
        if (!read_term(&list->items[i], events->leg_count, &events->terms[i], error))
            return false;
    return true;
}

static bool read_entry(const struct us_node *list, size_t leg_count, struct us_channel_entry *entry,
                       us_error *error)
{
    if (list->kind != US_NODE_LIST || list->count != leg_count + 1)
        return us_node_fail(list, error, "a channel is a list of entries %s",
                            leg_count == 1 ? "[id, factor] for one beam, as in [[21, 1]]"
                                           : "[id, id, factor] for two beams, as in [[21, 21, 1]]");
    for (size_t leg = 0; leg < leg_count; leg++) {
        const struct us_node *node = &list->items[leg];
        int64_t id;
        if (!us_node_integer(node, -US_MAX_NF, PDG_GLUON, &id, NULL) ||
            (id > US_MAX_NF && id != PDG_GLUON))
            return us_node_fail(
                node, error,
                "'%.40s' is no parton; give a PDG id from -6 to 6, or 21 for the gluon",
                node->text ? node->text : "[...]");
        entry->partons[leg] = US_GLUON + (id == PDG_GLUON ? 0 : (int)id);
    }
    return us_node_number(&list->items[leg_count], &entry->factor, error);
}

static bool read_channels(const struct us_node *header, struct us_pool *pool,
                          struct us_event_header *events, us_error *error)
{
    const struct us_node *list = us_header_list(header, "channels", US_MAX_CHANNELS, error);
    if (!list || !(events->channels = US_NEW(pool, list->count, struct us_channel, error)))
        return false;
    events->channel_count = list->count;
    for (size_t i = 0; i < list->count; i++) {
        const struct us_node *entries = &list->items[i];
        if (!us_node_expect(entries, US_NODE_LIST, error))
            return false;
        if (entries->count > US_MAX_CHANNEL_ENTRIES)
            return us_node_fail(entries, error, "the channel is past the limit of %d entries",
                                US_MAX_CHANNEL_ENTRIES);
        struct us_channel *channel = &events->channels[i];
        channel->entry_count = entries->count;
        if (!(channel->entries = US_NEW(pool, entries->count, struct us_channel_entry, error)))
            return false;
        for (size_t k = 0; k < entries->count; k++)
            if (!read_entry(&entries->items[k], events->leg_count, &channel->entries[k], error))
                return false;
    }
    return true;
}

static bool read_options(const struct us_node *header, struct us_event_header *events,
                         us_error *error)
{
    static const char *const scale_kinds[] = {"exact", NULL};
    const struct us_node *nf_node = us_node_find(header, "nf"),
                         *scales = us_node_find(header, "scales");
    int64_t nf = US_VARIABLE_NF;
    int kind;
    if ((nf_node && !us_node_integer(nf_node, 0, US_MAX_NF, &nf, error)) ||
        (scales && !us_node_choice(scales, scale_kinds, &kind, error)))
        return false;
    events->nf = (int)nf;
    events->exact_scales = scales != NULL;
    return true;
}

static bool read_masses(const struct us_node *map, struct us_event_header *events, us_error *error)
{
    static const char *const keys[] = {"charm", "bottom", "evolution", NULL};
    if (!map)
        return true;
    if (!us_node_keys(map, keys, error))
        return false;
    double *masses = events->masses.values;
    for (int quark = 0; quark < US_MASSIVE_QUARKS; quark++)
        if (!us_node_number(us_node_require(map, keys[quark], error), &masses[quark], error))
            return false;
    if (!(masses[0] > 0 && masses[1] > masses[0]))
        return us_node_fail(map, error, "the masses must be positive, with bottom above charm");
    const struct us_node *evolution = us_node_find(map, "evolution");
    int order = US_LO;
    if (evolution && !us_node_choice(evolution, us_order_names, &order, error))
        return false;
    events->masses.evolution = (enum us_order)order;
    return true;
}

static bool read_kind(const struct us_node *header, struct us_event_header *events, us_error *error)
{
    const struct us_node *node = us_node_find(header, "kind");
    int kind = US_UNPOLARISED;
    if (node && !us_node_choice(node, us_kind_names, &kind, error))
        return false;
    events->kind = (enum us_kind_name)kind;
    for (size_t leg = 0; leg < events->leg_count; leg++)
        if ((events->beams[leg] == US_OBSERVED_HADRON) != (kind == US_FRAGMENTATION))
            return us_node_fail(node ? node : header, error,
                                "'kind: fragmentation' goes with 'beams: [h]', and the other kinds "
                                "with p or pbar");
    return true;
}

bool us_event_terms_read(const struct us_node *header, struct us_pool *pool,
                         struct us_event_header *events, us_error *error)
{
    return read_kind(header, events, error) && read_terms(header, pool, events, error) &&
           read_channels(header, pool, events, error) && read_options(header, events, error) &&
           read_masses(us_node_find(header, "masses"), events, error);
}

bool us_history_read(const struct us_node *header, struct us_pool *pool, const char ***history,
                     size_t *count, us_error *error)
{
    const struct us_node *node = us_node_find(header, "history");
    if (!node)
        return true;
    const bool several = node->kind == US_NODE_LIST;
    *count = several ? node->count : 1;
    if (!(*history = US_NEW(pool, *count, const char *, error)))
        return false;
    for (size_t i = 0; i < *count; i++)
        if (!us_node_string(several ? &node->items[i] : node, &(*history)[i], error))
            return false;
    return true;
}

static bool check_keys(const struct us_node *header, const char *const *also_known,
                       struct us_pool *pool, us_error *error)
{
    size_t extra = 0;
    while (also_known && also_known[extra])
        extra++;
    const char **known = US_NEW(pool, US_COUNT(header_keys) + extra + 1, const char *, error);
    if (!known)
        return false;
    memcpy(known, header_keys, sizeof header_keys);
    for (size_t i = 0; i < extra; i++)
        known[US_COUNT(header_keys) + i] = also_known[i];
    const bool ok = us_node_keys(header, known, error);
    us_pool_release(pool, known);
    return ok || us_fail(error, "%s (Notes of your own go in the list 'history'.)",
                         us_error_message(error));
}

bool us_event_header_read(const struct us_node *header, const char *const *also_known,
                          struct us_pool *pool, struct us_event_header *events, us_error *error)
{
    *events = (struct us_event_header){0};
    return check_keys(header, also_known, pool, error) &&
           us_beams_read(header, events->beams, &events->leg_count, error) &&
           us_binning_read(header, pool, &events->binning, error) &&
           us_event_terms_read(header, pool, events, error) &&
           us_history_read(header, pool, &events->history, &events->history_count, error);
}

static void write_term(const struct us_term *term, size_t leg_count, struct us_text *yaml)
{
    us_text_add(yaml, "  - {name: ");
    us_text_scalar(yaml, term->name);
    us_text_printf(yaml, ", alphas: %d", term->alphas);
    if (term->kernels[0] || term->kernels[leg_count - 1]) {
        us_text_add(yaml, ", kernels: [");
        for (size_t leg = 0; leg < leg_count; leg++) {
            us_text_add(yaml, leg > 0 ? ", " : "");
            us_text_scalar(yaml, term->kernels[leg] ? term->kernels[leg]->name : "none");
        }
        us_text_add(yaml, "]");
    }
    if (us_term_is_divided(term))
        us_text_printf(yaml, ", over: [%s, %s]", us_digits(term->over[0]).text,
                       us_digits(term->over[1]).text);
    us_text_add(yaml, "}\n");
}

static void write_channel(const struct us_channel *channel, size_t leg_count, struct us_text *yaml)
{
    us_text_add(yaml, "  - [");
    for (size_t i = 0; i < channel->entry_count; i++) {
        const struct us_channel_entry *entry = &channel->entries[i];
        us_text_add(yaml, i > 0 ? ", [" : "[");
        for (size_t leg = 0; leg < leg_count; leg++)
            us_text_printf(yaml, "%d, ",
                           entry->partons[leg] == US_GLUON ? PDG_GLUON
                                                           : entry->partons[leg] - US_GLUON);
        us_text_printf(yaml, "%s]", us_digits(entry->factor).text);
    }
    us_text_add(yaml, "]\n");
}

static void write_masses(const struct us_stream_masses *masses, struct us_text *yaml)
{
    us_text_printf(yaml, "masses: {charm: %s, bottom: %s", us_digits(masses->values[0]).text,
                   us_digits(masses->values[1]).text);
    if (masses->evolution != US_LO)
        us_text_printf(yaml, ", evolution: %s", us_order_names[masses->evolution]);
    us_text_add(yaml, "}\n");
}

void us_event_terms_write(const struct us_event_header *events, struct us_text *yaml)
{
    if (events->kind != US_UNPOLARISED)
        us_text_printf(yaml, "kind: %s\n", us_kind_names[events->kind]);
    us_text_add(yaml, "terms:\n");
    for (size_t i = 0; i < events->term_count; i++)
        write_term(&events->terms[i], events->leg_count, yaml);
    us_text_add(yaml, "channels:\n");
    for (size_t i = 0; i < events->channel_count; i++)
        write_channel(&events->channels[i], events->leg_count, yaml);
    if (events->nf != US_VARIABLE_NF)
        us_text_printf(yaml, "nf: %d\n", events->nf);
    if (events->exact_scales)
        us_text_add(yaml, "scales: exact\n");
    if (us_has_masses(events))
        write_masses(&events->masses, yaml);
}

void us_history_write(const char *const *history, size_t count, struct us_text *yaml)
{
    for (size_t i = 0; i < count; i++) {
        us_text_add(yaml, i == 0 ? "history:\n  - " : "  - ");
        us_text_scalar(yaml, history[i]);
        us_text_add(yaml, "\n");
    }
}

void us_event_header_write(const struct us_event_header *events, struct us_text *yaml)
{
    us_binning_write(&events->binning, yaml);
    us_beams_write(events->beams, events->leg_count, yaml);
    us_event_terms_write(events, yaml);
    us_history_write(events->history, events->history_count, yaml);
}

bool us_event_header_copy(const struct us_event_header *from, struct us_pool *pool,
                          struct us_event_header *to, us_error *error)
{
    struct us_event_header copy = *from;
    copy.terms = us_pool_copy(pool, from->terms, from->term_count, sizeof *from->terms, error);
    copy.channels =
        us_pool_copy(pool, from->channels, from->channel_count, sizeof *from->channels, error);
    copy.history = us_strings_copy(pool, from->history, from->history_count, error);
    if (!copy.terms || !copy.channels || !copy.history ||
        !us_binning_copy(&from->binning, pool, &copy.binning, error))
        return false;
    for (size_t i = 0; i < copy.term_count; i++)
        if (!(copy.terms[i].name = us_pool_string(pool, copy.terms[i].name, error)))
            return false;
    for (size_t i = 0; i < copy.channel_count; i++) {
        struct us_channel *channel = &copy.channels[i];
        channel->entries = us_pool_copy(pool, channel->entries, channel->entry_count,
                                        sizeof *channel->entries, error);
        if (!channel->entries)
            return false;
    }
    *to = copy;
    return true;
}

bool us_event_header_record(struct us_event_header *events, const char *line, struct us_pool *pool,
                            us_error *error)
{
    const char **history = US_NEW(pool, events->history_count + 1, const char *, error);
    if (!history || !(history[events->history_count] = us_pool_string(pool, line, error)))
        return false;
    for (size_t i = 0; i < events->history_count; i++)
        history[i] = events->history[i];
    events->history = history;
    events->history_count++;
    return true;
}
