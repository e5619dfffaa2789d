/* Every limit on what the checker reads. Past one of them it refuses the certificate and says which. */
#ifndef RELCERT_BOUNDS_H
#define RELCERT_BOUNDS_H

enum {
    MAX_CERTIFICATE_BYTES = 32 << 20,
    MAX_NAME_BYTES = 4096,        /* an identifier, a numeral or a lemma's name */
    MAX_TERM_DEPTH = 100000,      /* a block of n commands is a term of depth n */
    MAX_TYPE_DEPTH = 64,          /* int[][] has depth 2 */
    MAX_BITS = 512,               /* the width of a value in a lemma about bits */
    MAX_TEXT_BYTES = 32 << 20,    /* the printed statement, or one solver script */
    MAX_KERNEL_BYTES = 1 << 29,   /* all that one Kernel allocates */
    MAX_KERNEL_WORK = 1 << 29,    /* visits to terms: bounds the time, however terms are shared */
    MAX_SOLVER_BYTES = 900 << 20, /* past this a solver dies, and its lemma is undecided */
    KERNEL_STACK_BYTES = 1 << 28  /* a thread that runs the kernel needs this for MAX_TERM_DEPTH */
};

#endif
