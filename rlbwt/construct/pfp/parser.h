/* Prefix-free parsing (Boucher, Gagie, Kuhnle, Langmead, Manzini and Mun, 2019) of a stream of segments. The
 * text is cut at every trigger and terminator, and kept as its distinct phrases and the list of their
 * numbers. */
#ifndef RLBWT_CONSTRUCT_PFP_PARSER_H
#define RLBWT_CONSTRUCT_PFP_PARSER_H

#include "rlbwt/construct/pfp/dictionary.h"
#include "rlbwt/construct/pfp/sketch.h"
#include "rlbwt/construct/pfp/triggers.h"
#include "support/base/job.h"

/* Stands in the parse after each phrase that closes a segment. */
#define PFP_TERMINATOR UINT32_MAX

typedef struct pfp_options {
    unsigned window;    /* as for pfp_triggers_make */
    unsigned spacing;   /* likewise */
    uint32_t chunk;     /* the symbols that one task cuts; less than 2^31 */
    uint32_t hash_mask; /* all ones, except to provoke collisions */
} pfp_options;

typedef struct pfp_text {
    pfp_dictionary dictionary;
    uint32_t *parse;
    size_t parse_length, parse_capacity;
    uint64_t length, segments; /* of the text that has been cut so far */
    unsigned window;
} pfp_text;

/* The letters of the text that symbol `i` of the parse stands for; none, and a NULL, for a terminator. */
static inline phrase pfp_text_letters_at(const pfp_text *parsed, size_t i) {
    if (parsed->parse[i] == PFP_TERMINATOR)
        return (phrase){0};
    phrase whole = pfp_dictionary_get(&parsed->dictionary, parsed->parse[i]);
    return (phrase){whole.letters, phrase_advance(whole, parsed->window), whole.flags};
}

/* What the time and memory of the later stages depend on. */
typedef struct pfp_sizes {
    uint64_t phrases, symbols; /* of the dictionary */
    uint64_t parse_length;
    uint64_t length, segments; /* of the text */
} pfp_sizes;

typedef struct pfp_chunk pfp_chunk;

typedef struct pfp_parser {
    job *work;
    pfp_options options;
    pfp_triggers triggers;
    pfp_text text;
    plain_text batch;   /* the unfinished phrase, and then what has not been looked at */
    uint64_t scanned;   /* where the latter starts */
    bool at_start;      /* the unfinished phrase opens its segment */
    pfp_chunk *chunks;  /* kept from batch to batch */
    size_t chunk_count; /* of a full batch */
    /* Once the text passes the memory limit it is dropped, and from then on only measured. */
    pfp_sketch *sketch;
    uint64_t refused; /* the bytes that did not fit */
} pfp_parser;

pfp_parser pfp_parser_make(pfp_options options, job *work);

/* As front_end_add and front_end_terminate. */
RLCST_MUST_CHECK rlcst_status pfp_parser_add(pfp_parser *parser, const uint8_t *letters, size_t length,
                                             rlcst_error *error);
RLCST_MUST_CHECK rlcst_status pfp_parser_terminate(pfp_parser *parser, rlcst_error *error);

/* Cuts all that has been added. The batch is left with the letters after the text's length. */
RLCST_MUST_CHECK rlcst_status pfp_parser_flush(pfp_parser *parser, rlcst_error *error);

/* Flushes after the last terminator, and releases all but the text. */
RLCST_MUST_CHECK rlcst_status pfp_parser_finish(pfp_parser *parser, rlcst_error *error);

pfp_sizes pfp_text_sizes(const pfp_text *text);

/* The same, but estimated if the text was dropped. */
pfp_sizes pfp_parser_sizes(const pfp_parser *parser);

/* The bytes of a finished text, and those that a parser holds now. */
uint64_t pfp_text_memory(pfp_sizes sizes);
uint64_t pfp_parser_memory(const pfp_parser *parser);

void pfp_parser_free(pfp_parser *parser);

#endif
