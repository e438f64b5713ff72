#include "process/dis/survey.h"

#include "process/common/terms.h"

#include <stdio.h>

enum { KERNEL_NAME_SIZE = 32 };

static int slot_of(struct us_dis_term term)
{
    const int outer = term.alphas * US_DIS_TERM_KINDS + (int)term.kind;
    return (outer * US_DIS_FUNCTIONS + term.function) * US_DIS_POWERS + term.logarithm;
}

static struct us_dis_term term_in(int slot)
{
    const int outer = slot / (US_DIS_FUNCTIONS * US_DIS_POWERS);
    return (struct us_dis_term){.kind = (enum us_dis_term_kind)(outer % US_DIS_TERM_KINDS),
                                .alphas = outer / US_DIS_TERM_KINDS,
                                .function = slot / US_DIS_POWERS % US_DIS_FUNCTIONS,
                                .logarithm = slot % US_DIS_POWERS};
}

uint32_t us_dis_term_place(const struct us_dis_survey *survey, struct us_dis_term term)
{
    return survey->term_places[slot_of(term)];
}

static bool is_empty(const struct us_dis_row *row)
{
    for (int parton = 0; parton < US_PARTONS; parton++)
        if (row->weights[parton] != 0)
            return false;
    return true;
}

void us_dis_survey_row(void *context, const struct us_dis_row *row)
{
    struct us_dis_survey *survey = context;
    if (is_empty(row))
        return;
    survey->term_used[slot_of(row->term)] = true;
    for (int first = 0; first < US_PARTONS; first++) {
        survey->parton_used[first] |= row->weights[first] != 0;
        for (int second = first + 1; second < US_PARTONS; second++)
            survey->differ[first][second] |= row->weights[first] != row->weights[second];
    }
}

/* The kernels are those of unisigma-kernels(7), such as f2_nlo and fl_heavy_nnlo_1. */
static bool describe_term(struct us_dis_term term, bool polarised, struct us_term *described,
                          us_error *error)
{
    static const char *const names[US_DIS_POWERS] = {"born", "nlo", "nnlo"};
    static const char *const functions[US_DIS_FUNCTIONS] = {"f2", "fl", "f3"};
    const char *name = names[term.alphas], *function = polarised ? "g1" : functions[term.function];
    *described = (struct us_term){.name = name, .alphas = term.alphas};
    if (term.kind == US_DIS_PLAIN)
        return true;
    char kernel[KERNEL_NAME_SIZE];
    if (term.kind == US_DIS_MASSLESS)
        snprintf(kernel, sizeof kernel, "%s_%s", function, name);
    else
        snprintf(kernel, sizeof kernel, "%s_%s_%s_%d", function,
                 term.kind == US_DIS_HEAVY_LIMIT ? "heavy" : "light", name, term.logarithm);
    described->kernels[0] = us_kernel_find(kernel, error);
    return described->kernels[0] != NULL;
}

/* The Born term is always listed, since scale variations count the orders from it. */
static bool describe_terms(struct us_dis_survey *survey, struct us_pool *pool,
                           struct us_event_header *header, us_error *error)
{
    header->terms = US_NEW(pool, US_DIS_TERM_SLOTS, struct us_term, error);
    if (!header->terms)
        return false;
    survey->term_used[slot_of((struct us_dis_term){.kind = US_DIS_PLAIN})] = true;
    for (int slot = 0; slot < US_DIS_TERM_SLOTS; slot++) {
        if (!survey->term_used[slot])
            continue;
        survey->term_places[slot] = (uint32_t)header->term_count;
        if (!describe_term(term_in(slot), header->kind == US_POLARISED,
                           &header->terms[header->term_count++], error))
            return false;
    }
    return true;
}

/* Partons that weigh the same in every row share a channel. */
static bool describe_channels(struct us_dis_survey *survey, struct us_pool *pool,
                              struct us_event_header *header, us_error *error)
{
    if (!us_make_channels(pool, US_PARTONS, header, error))
        return false;
    bool placed[US_PARTONS] = {false};
    for (int first = 0; first < US_PARTONS; first++) {
        /* A stream needs a channel, even if its quantity vanishes. */
        const bool last_chance = first == US_PARTONS - 1 && survey->channel_count == 0;
        if (placed[first] || !(survey->parton_used[first] || last_chance))
            continue;
        struct us_channel *channel = &header->channels[survey->channel_count];
        survey->partons[survey->channel_count++] = first;
        for (int parton = first; parton < US_PARTONS; parton++) {
            if (survey->differ[first][parton])
                continue;
            placed[parton] = true;
            us_channel_add(channel, parton - US_GLUON, 0, 1);
        }
    }
    header->channel_count = survey->channel_count;
    return true;
}

bool us_dis_survey_describe(struct us_dis_survey *survey, struct us_pool *pool,
                            struct us_event_header *header, us_error *error)
{
    return describe_terms(survey, pool, header, error) &&
           describe_channels(survey, pool, header, error);
}
