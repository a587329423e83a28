/* Named values, written as key<TAB>value lines or as one JSON object. */
#ifndef APPS_CLI_IO_FACTS_H
#define APPS_CLI_IO_FACTS_H

#include "apps/cli/io/output.h"

/* Start with `out` and `json`, and the rest zeroed. */
typedef struct facts {
    output *out;
    bool json;
    const char *group; /* the open one, or NULL */
    bool any;          /* the open object has a member */
} facts;

void facts_number(facts *list, const char *key, uint64_t value);
/* 0 if the divisor is. */
void facts_ratio(facts *list, const char *key, double dividend, uint64_t divisor);
void facts_text(facts *list, const char *key, const char *value);
void facts_flag(facts *list, const char *key, bool value);

/* The facts in between form an object in JSON, and otherwise have keys of the form "group.key". */
void facts_open_group(facts *list, const char *group);
void facts_close_group(facts *list);

/* After at least one fact. */
void facts_finish(facts *list);

#endif
