/* Pools, YAML trees and their limits. */
#include "base/card.h"
#include "base/limits.h"
#include "support/support.h"

#include <gsl/gsl_rng.h>
#include <string.h>

static struct us_pool pool;
static us_error error;

static const struct us_node *parse(const char *yaml)
{
    return us_card_parse(&pool, "dir/card", 1, yaml, &error);
}

static void expect_message(bool succeeded, const char *part)
{
    ck_assert(!succeeded);
    ck_assert_msg(strstr(error.message, part), "no '%s' in: %s", part, error.message);
}

static void expect_flow(const char *yaml, const char *flow)
{
    const struct us_node *root = parse(yaml);
    ck_assert_msg(root, "%s", error.message);
    struct us_text text = {0};
    us_node_write(root, &text);
    ck_assert_str_eq(us_text_keep(&text, &pool, &error), flow);
}

START_TEST(pool_grows_and_releases)
{
    int *items = NULL;
    size_t capacity = 0;
    void *first = us_pool_alloc(&pool, 0, 1, &error);
    for (int i = 0; i < 100; i++) {
        items = us_pool_reserve(&pool, items, &capacity, (size_t)i + 1, sizeof *items, &error);
        ck_assert(items && (uintptr_t)items % 64 == 0 && items[i] == 0);
        items[i] = i;
    }
    us_pool_release(&pool, first);
    ck_assert_int_eq(items[7] + items[99], 106);
    expect_message(us_pool_alloc(&pool, SIZE_MAX / 2, 4, &error), "out of memory");
    us_pool_free(&pool);
}
END_TEST

START_TEST(trees_keep_their_content)
{
    expect_flow("a: [1, -2.5, {b: c d}]\ne:\n  - true\n  - 'x: y'\n",
                "{a: [1, -2.5, {b: c d}], e: [true, \"x: y\"]}");
    expect_flow("a: &n {x: 1, y: 2}\nb: {<<: *n, y: 3}\n", "{a: {x: 1, y: 2}, b: {y: 3, x: 1}}");
    expect_flow("a:\xc2\xa0[1]\n", "{a: [1]}");
    expect_flow("# only a comment\n", "{}");
    expect_flow("---\na: 1\n---\n", "{a: 1}");
    expect_flow("a: Sj\xf6strand\n", "{a: Sj\xc3\xb6strand}");
    us_pool_free(&pool);
}
END_TEST

START_TEST(keys_ignore_case_but_prefer_it)
{
    const struct us_node *root = parse("Order: NLO\nA: 1\na: 2\nfile: f.dat\n");
    int choice;
    ck_assert(us_node_choice(us_node_find(root, "order"), (const char *[]){"lo", "nlo", NULL},
                             &choice, &error));
    ck_assert_int_eq(choice, 1);
    ck_assert_str_eq(us_node_find(root, "a")->text, "2");
    ck_assert_str_eq(us_node_path(&pool, us_node_find(root, "file"), &error), "dir/f.dat");
    expect_message(us_node_keys(root, (const char *[]){"order", "a", "file", NULL}, &error),
                   "twice");
    us_pool_free(&pool);
}
END_TEST

START_TEST(messages_name_line_and_cause)
{
    double value;
    expect_message(parse("a: 1\nb: 2\na: 3\n"),
                   "dir/card:3: the key 'a' is given twice, also on line 1");
    expect_message(parse("a:\n\tb: 2\n"), "tab");
    expect_message(parse("a: [1, 2\nb: 3\n"), "from line 1");
    expect_message(parse("a: *b\n"), "no anchor");
    expect_message(parse("a: &b [*b]\n"), "no anchor");
    expect_message(parse("a: 1\n---\nb: 2\n"), "second YAML document");
    expect_message(
        us_node_keys(parse("\nalhpas: 1"), (const char *[]){"masses", "alphas", NULL}, &error),
        "dir/card:2: unknown key 'alhpas'; did you mean 'alphas'?");
    expect_message(us_node_optional_number(parse("q0: 1,5"), "q0", &value, &error),
                   "decimal point");
    expect_message(us_node_optional_number(parse("q0: .nan"), "q0", &value, &error), "finite");
    us_pool_free(&pool);
}
END_TEST

START_TEST(limits_count_expanded_aliases)
{
    struct us_text deep = {0}, chain = {0}, bomb = {0};
    us_text_add(&chain, "- &a0 x\n");
    us_text_add(&bomb, "- &a0 x\n");
    for (int i = 0; i <= US_MAX_YAML_DEPTH; i++) {
        us_text_add(&deep, "[[");
        us_text_printf(&chain, "- &a%d [*a%d]\n", i + 1, i);
        us_text_printf(&bomb, "- &a%d [*a%d, *a%d]\n", i + 1, i, i);
    }
    expect_message(parse(us_text_keep(&deep, &pool, &error)), "levels of nesting");
    expect_message(parse(us_text_keep(&chain, &pool, &error)), "levels of nesting");
    expect_message(parse(us_text_keep(&bomb, &pool, &error)), "aliases expanded");
    us_pool_free(&pool);
}
END_TEST

START_TEST(any_text_stays_text)
{
    static const char *const pieces[] = {" ",
                                         ":",
                                         "#",
                                         "-",
                                         "?",
                                         "[",
                                         "}",
                                         ",",
                                         "\"",
                                         "'",
                                         "\\",
                                         "\n",
                                         "\r",
                                         "\t",
                                         "&",
                                         "*",
                                         "!",
                                         "|",
                                         ">",
                                         "%",
                                         "a",
                                         "1",
                                         ".",
                                         "<<",
                                         "~",
                                         "\x01",
                                         "\x7f",
                                         "\xc2\x85",
                                         "\xc2\xa0",
                                         "\xce\xb1",
                                         "\xe2\x80\xa8",
                                         "\xef\xbb\xbf"};
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < 3000; i++) {
        struct us_text word = {0}, yaml = {0};
        for (int k = 0; k < i % 5; k++)
            us_text_add(&word, pieces[gsl_rng_uniform_int(rng, US_COUNT(pieces))]);
        const char *string = us_text_keep(&word, &pool, &error);
        us_text_scalar(&yaml, string);
        us_text_add(&yaml, ": [");
        us_text_scalar(&yaml, string);
        us_text_add(&yaml, "]");
        const char *line = us_text_keep(&yaml, &pool, &error);
        const struct us_node *root = parse(line);
        if (strpbrk(line, "\r\n") || !root || root->count != 1 ||
            strcmp(root->items[0].key, string) != 0 ||
            strcmp(root->items[0].items[0].text, string) != 0)
            ck_abort_msg("%s does not read back", line);
        us_pool_free(&pool);
    }
    gsl_rng_free(rng);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, pool_grows_and_releases);
    tcase_add_test(tests, trees_keep_their_content);
    tcase_add_test(tests, keys_ignore_case_but_prefer_it);
    tcase_add_test(tests, messages_name_line_and_cause);
    tcase_add_test(tests, limits_count_expanded_aliases);
    tcase_add_test(tests, any_text_stays_text);
}
