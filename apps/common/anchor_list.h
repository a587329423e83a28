/* The matches of one query or genome that are unique in the reference, from which MUMs are chosen. */
#ifndef APPS_COMMON_ANCHOR_LIST_H
#define APPS_COMMON_ANCHOR_LIST_H

#include "support/base/job.h"

#include <rlcst/records.h>

/* A maximal match whose letters occur only once in the reference. */
typedef struct anchor {
    uint64_t start, end; /* text positions on the reference's forward strand */
    rlcst_place place;   /* in the query */
} anchor;

/* Starts zeroed, and its items are freed with free(). Two anchors over some letters of the reference show
 * that those are repeated in the query, and a third adds nothing. So an anchor that lies inside two others is
 * dropped, and the list does not grow with a gap or a tandem repeat of the query. */
typedef struct anchor_list {
    anchor *items;
    size_t count, capacity;
    uint64_t refused; /* anchors that the job's limit left no room for */
} anchor_list;

/* Charges the list's growth to the job. False without memory. */
RLCST_MUST_CHECK bool anchor_list_add(anchor_list *list, anchor added, job *work);

/* Sorts by start, the longer first. */
void anchor_list_sort(anchor_list *list);

/* RLCST_ERROR_MEMORY, with an amount that would do, if any of the lists had anchors refused. */
RLCST_MUST_CHECK rlcst_status anchor_lists_check(const anchor_list *lists, size_t count, const job *work,
                                                 rlcst_error *error);

#endif
