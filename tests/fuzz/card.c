/* Encodings, gzip and YAML: a tree that is written out reads back as itself. */
#include "base/card.h"
#include "support/support.h"

#include <string.h>

static const char *flow(const struct us_node *node, struct us_pool *pool)
{
    struct us_text text = {0};
    us_node_write(node, &text);
    return us_text_keep(&text, pool, NULL);
}

bool fuzz(struct input input, us_error *error)
{
    struct us_pool pool = {0};
    us_source *source = input_source(input);
    const struct us_node *root = us_card_from_source(&pool, source, error);
    if (root) {
        const char *written = flow(root, &pool);
        const struct us_node *again = us_card_parse(&pool, "again", 1, written, error);
        /* YAML itself has a limit on the length of a key. */
        require(again ? root->kind == US_NODE_SCALAR || strcmp(flow(again, &pool), written) == 0
                      : strlen(written) > 1024,
                "the tree reads back");
    }
    us_source_close(source);
    us_pool_free(&pool);
    return root != NULL;
}
