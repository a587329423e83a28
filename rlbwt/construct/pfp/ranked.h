/* A finished parse in the form that is sorted: its dictionary and its list of phrases as packed texts, the
 * latter with each phrase as its rank. It still spells the text. */
#ifndef RLBWT_CONSTRUCT_PFP_RANKED_H
#define RLBWT_CONSTRUCT_PFP_RANKED_H

#include "rlbwt/construct/pfp/parser.h"
#include "rlbwt/construct/sort/packed_text.h"
#include "rlbwt/construct/sort/scan.h"

typedef struct ranked_phrase {
    uint64_t start;   /* in the dictionary */
    uint64_t advance; /* as phrase_advance */
} ranked_phrase;

/* Starts zeroed. Lengths and positions are in letters from here on, whatever their size. */
typedef struct ranked_parse {
    packed_text dictionary, parse;
    letter_symbols symbols; /* of the dictionary, unless its letters are wide */
    ranked_phrase *phrases; /* by symbol of the parse; a terminator advances by 1 */
    uint64_t *positions;    /* in the text, of evenly spaced symbols of the parse */
    uint64_t length;        /* of the text */
    uint64_t openings;      /* the symbols from 1 to this one are the phrases that open a segment */
    unsigned window;
    pages phrase_memory, position_memory;
} ranked_parse;

/* The place right after an occurrence of a phrase: an index into the parse, and the text position of the end
 * of the phrase's letters. */
typedef struct pfp_place {
    uint64_t index, end;
} pfp_place;

/* Packs a text whose phrase number i takes the symbol symbol_of[i], and frees it. */
RLCST_MUST_CHECK bool ranked_parse_pack(ranked_parse *ranked, pfp_text *text, const uint32_t *symbol_of,
                                        job *work);

pfp_place ranked_parse_place(const ranked_parse *ranked, uint64_t index);

/* The letters that match from the ends of two occurrences on, where the phrases end in the same trigger or
 * both close their segments. */
uint64_t ranked_parse_common(const ranked_parse *ranked, pfp_place a, pfp_place b);

/* As sorted_text_letters. */
RLCST_MUST_CHECK rlcst_status ranked_parse_letters(const ranked_parse *ranked, letters_fn take, void *context,
                                                   rlcst_error *error);

void ranked_parse_free(ranked_parse *ranked);

#endif
