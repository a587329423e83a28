/* The forms that the parts of a tree can take. A form's number is the version of the part's section. */
#ifndef CST_PARTS_FORMS_H
#define CST_PARTS_FORMS_H

enum {
    FORM_RUNS = 1,    /* BWT */
    FORM_GRAMMAR = 1, /* SA, ISA, LCP and text */
    FORM_PACKED = 2,  /* BWT, LCP and text */
    FORM_SAMPLES = 2, /* SA and ISA */
    FORM_THINNED = 3, /* ISA: a grammar that leaves some cells to LF */
    FORM_IMPLIED = 3, /* text: nothing is stored, and it is read by LF from the samples of ISA */
};

typedef struct tree_forms {
    unsigned bwt, sa, isa, lcp, text;
    unsigned sa_shift, isa_shift; /* every 2^shift-th position is a sample */
    unsigned thinned_up_to;       /* the occurrences of a node of ISA */
} tree_forms;

#define ALL_GRAMMARS                                                                                         \
    ((tree_forms){FORM_RUNS, FORM_GRAMMAR, FORM_GRAMMAR, FORM_GRAMMAR, FORM_GRAMMAR, 0, 0, 0})

#endif
