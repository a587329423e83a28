/* Prefix-free parsing (Boucher, Gagie, Kuhnle, Langmead, Manzini and Mun, 2019) of a stream of segments. The
 * text is cut at every trigger and terminator, and kept as its distinct phrases and the list of their
 * numbers. */
#ifndef RLBWT_CONSTRUCT_PFP_PARSER_H
#define RLBWT_CONSTRUCT_PFP_PARSER_H

#include "rlbwt/construct/pfp/batch.h"
#include "rlbwt/construct/pfp/dictionary.h"
#include "rlbwt/construct/pfp/triggers.h"
#include "support/spill/list.h"

/* Stands in the parse after each phrase that closes a segment. */
#define PFP_TERMINATOR UINT32_MAX

/* The letters of a text are bytes. Those of a parse that is parsed again are big-endian numbers. */
enum { PFP_WIDE_LETTER = sizeof(uint32_t) };

typedef struct pfp_options {
    unsigned window;    /* as for pfp_triggers_make */
    unsigned spacing;   /* likewise */
    uint32_t chunk;     /* the bytes that one task cuts: whole letters, and less than 2^31 */
    uint32_t hash_mask; /* all ones, except to provoke collisions */
    unsigned letter_size;
} pfp_options;

typedef struct pfp_text {
    pfp_dictionary dictionary;
    spill_list parse;          /* of uint32_t */
    uint64_t length, segments; /* of the text that has been cut so far, the former in bytes */
    unsigned window;
} pfp_text;

typedef struct pfp_chunk pfp_chunk;

typedef struct pfp_parser {
    job *work;
    pfp_options options;
    pfp_triggers triggers;
    pfp_text text;
    pfp_batch batch;    /* the unfinished phrase, and then what has not been looked at */
    uint64_t scanned;   /* where the latter starts */
    bool at_start;      /* the unfinished phrase opens its segment */
    pfp_chunk *chunks;  /* kept from batch to batch */
    size_t chunk_count; /* of a full batch */
    uint64_t charged;   /* what the batch and the chunks take of the budget */
} pfp_parser;

pfp_parser pfp_parser_make(pfp_options options, job *work);

/* As front_end_add and front_end_terminate. */
RLCST_MUST_CHECK bool pfp_parser_add(pfp_parser *parser, const uint8_t *letters, size_t length);
RLCST_MUST_CHECK bool pfp_parser_terminate(pfp_parser *parser);

/* Cuts what is left after the last terminator, and releases all but the text. */
RLCST_MUST_CHECK bool pfp_parser_finish(pfp_parser *parser);

/* Whether one more chunk might bring more phrases than can be numbered. */
bool pfp_parser_is_full(const pfp_parser *parser);

/* Hands on all that was added, with NULL for a terminator, until `take` is false. */
RLCST_MUST_CHECK bool pfp_parser_replay(const pfp_parser *parser,
                                        bool (*take)(void *context, const uint8_t *letters, size_t length),
                                        void *context);

/* The bytes that a parser holds besides its list. */
uint64_t pfp_parser_memory(const pfp_parser *parser);

void pfp_parser_free(pfp_parser *parser);

#endif
