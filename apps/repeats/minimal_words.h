/* Minimal unique substrings and minimal absent words. */
#ifndef APPS_REPEATS_MINIMAL_WORDS_H
#define APPS_REPEATS_MINIMAL_WORDS_H

#include "apps/repeats/repeat_search.h"

/* Passes the words of the search's kind, which is one of those two, to its callback. */
RLCST_MUST_CHECK rlcst_status minimal_words_find(const repeat_search *search, rlcst_error *error);

#endif
