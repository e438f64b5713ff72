#include "qcd/products.h"

#include "math/arithmetic.h"

static double complex entry_moment(const struct us_formula_entry *entry,
                                   const struct us_mellin_basis *basis)
{
    const struct us_formula *formula = entry->formula;
    double complex sum = 0;
    for (size_t i = 0; i < formula->count; i++)
        if (us_entry_holds(entry, &formula->terms[i]))
            sum += formula->terms[i].factor * us_term_shape_moment(&formula->terms[i], basis);
    return formula->unit * sum;
}

void us_products_add(const struct us_products *products, const struct us_mellin_basis *basis,
                     struct us_formula_moments *moments)
{
    for (size_t i = 0; i < products->count; i++) {
        const struct us_product *product = &products->items[i];
        double complex value = product->factor;
        for (size_t k = 0; k < US_MAX_ENTRIES && product->entries[k].formula; k++)
            value = us_cmul(value, entry_moment(&product->entries[k], basis));
        moments->parts[product->part][product->nf_power] += value;
    }
}
