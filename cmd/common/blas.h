/* OpenBLAS splits its sums by thread, so the last digits of a result would depend on the machine.
 */
#ifndef CLI_BLAS_H
#define CLI_BLAS_H

/* Call it first in main. */
void cli_keep_blas_on_one_thread(void);

#endif
