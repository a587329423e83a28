/* What a record's header says about its being one of two mates, which files of reads give one name. */
#ifndef SUPPORT_SEQUENCE_MATE_SIGN_H
#define SUPPORT_SEQUENCE_MATE_SIGN_H

typedef enum mate_sign {
    MATE_NONE = 0,
    MATE_FIRST = 1,
    MATE_SECOND = 2,
    MATE_POSSIBLE = 3, /* it is a read, and its header does not say */
} mate_sign;

#endif
