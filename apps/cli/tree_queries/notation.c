#include "apps/cli/tree_queries/notation.h"

#include "apps/cli/usage/words.h"
#include "support/sequence/region.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

static const char BLANKS[] = " \t", REVERSE_MARK[] = "/rc";

static rlcst_status fail_word(rlcst_error *error, word in, const char *cause) {
    enum { SHOWN = 80 };
    return FAIL(error, RLCST_ERROR_INPUT, "'%.*s%s' %s", SHOWN, in.text, in.length > SHOWN ? "..." : "",
                cause);
}

/* `*rest` is just past the opening quote. */
static rlcst_status unquote(char **rest, word *next, rlcst_error *error) {
    char *from = *rest, *to = *rest;
    for (; *from != '"'; from++) {
        if (!*from)
            return FAIL(error, RLCST_ERROR_INPUT, "a quote is not closed");
        if (*from != '\\') {
            *to++ = *from;
        } else if (from[1] == '"' || from[1] == '\\') {
            *to++ = *++from;
        } else if (from[1] == 'x' && isxdigit((unsigned char)from[2]) && isxdigit((unsigned char)from[3])) {
            *to++ = (char)strtol((const char[]){from[2], from[3], '\0'}, NULL, 16);
            from += 3;
        } else {
            return FAIL(error, RLCST_ERROR_INPUT,
                        "a backslash between quotes must start \\xNN, \\\" or \\\\");
        }
    }
    *to = '\0';
    *next = (word){*rest, (size_t)(to - *rest), true};
    *rest = from + 1;
    return RLCST_OK;
}

rlcst_status read_word(char **rest, word *next, rlcst_error *error) {
    char *start = *rest + strspn(*rest, BLANKS);
    if (*start == '"') {
        *rest = start + 1;
        return unquote(rest, next, error);
    }
    size_t length = strcspn(start, BLANKS);
    *next = (word){length ? start : NULL, length, false};
    *rest = start + length + (start[length] != '\0');
    start[length] = '\0';
    return RLCST_OK;
}

rlcst_status read_number(word in, uint64_t *number, rlcst_error *error) {
    return parse_number(in.text, in.length, number) ? RLCST_OK
                                                    : fail_word(error, in, "is not a whole number");
}

rlcst_status read_letter(word in, uint64_t *letter, rlcst_error *error) {
    *letter = (uint8_t)in.text[0];
    return in.length == 1 ? RLCST_OK : fail_word(error, in, "is not one letter");
}

static rlcst_status fail_range(rlcst_error *error, word in, const rlcst_tree *tree) {
    return FAIL(error, RLCST_ERROR_INPUT, "'%.80s' is out of range: the text has %" PRIu64 " symbols",
                in.text, rlcst_length(rlcst_index_of(tree)));
}

rlcst_status read_row(const rlcst_tree *tree, word in, uint64_t *row, rlcst_error *error) {
    rlcst_status status = read_number(in, row, error);
    return status == RLCST_OK && *row >= rlcst_length(rlcst_index_of(tree)) ? fail_range(error, in, tree)
                                                                            : status;
}

/* Finds record:position or record:first-last in the text. *length is 0 for the first form. */
static rlcst_status read_place(const rlcst_index *index, word in, uint64_t *position, uint64_t *length,
                               rlcst_error *error) {
    size_t mark = strlen(REVERSE_MARK);
    bool reverse = in.length > mark && !strcmp(in.text + in.length - mark, REVERSE_MARK);
    if (reverse && !rlcst_has_both_strands(index))
        return fail_word(error, in,
                         "is on the reverse strand, which needs an index built with --both-strands");
    char *text = strndup(in.text, in.length - (reverse ? mark : 0));
    rlcst_region region;
    rlcst_status status = text ? rlcst_parse_region(index, text, &region, error) : fail_memory(error);
    free(text);
    if (status != RLCST_OK)
        return status == RLCST_ERROR_ARGUMENT ? RLCST_ERROR_INPUT : status;
    *length = region_has_range(in.text) ? region.end - region.start : 0;
    uint64_t letters = max_u64(*length, 1), size = rlcst_record_length(index, region.record);
    if (region.start >= size || letters > size - region.start)
        return fail_word(error, in, "reaches past the end of its record");
    *position = rlcst_position_of(index, (rlcst_place){region.record, region.start, reverse}, letters);
    return *position == RLCST_NONE ? fail_word(error, in, "has a letter that is not indexed, such as N")
                                   : RLCST_OK;
}

rlcst_status read_position(const rlcst_tree *tree, word in, uint64_t *position, rlcst_error *error) {
    uint64_t length;
    return strchr(in.text, ':') ? read_place(rlcst_index_of(tree), in, position, &length, error)
                                : read_row(tree, in, position, error);
}

static rlcst_status read_interval(const rlcst_tree *tree, word in, rlcst_node *rows, rlcst_error *error) {
    const char *comma = strchr(in.text, ','), *last = in.text + in.length - 1;
    if (!comma || *last != ')' || !parse_number(in.text + 1, (size_t)(comma - in.text) - 1, &rows->lo) ||
        !parse_number(comma + 1, (size_t)(last - comma) - 1, &rows->hi) || rows->lo > rows->hi)
        return fail_word(error, in, "is not an interval of rows such as [3,7)");
    return rows->hi > rlcst_length(rlcst_index_of(tree)) ? fail_range(error, in, tree) : RLCST_OK;
}

static bool is_keyword(word in, const char *keyword) {
    return !in.quoted && !strcmp(in.text, keyword);
}

static bool is_interval(word in) {
    return !in.quoted && in.text[0] == '[';
}

rlcst_status read_rows(const rlcst_tree *tree, word in, rlcst_node *rows, rlcst_error *error) {
    *rows = (rlcst_node){0, 0};
    if (!in.quoted && strchr(in.text, ':')) {
        uint64_t position = 0, length = 0;
        rlcst_status status = read_place(rlcst_index_of(tree), in, &position, &length, error);
        if (status != RLCST_OK)
            return status;
        rlcst_node leaf = rlcst_leaf(tree, rlcst_isa(tree, position));
        *rows = length ? rlcst_ancestor_at_string_depth(tree, leaf, length) : leaf;
    } else if (is_interval(in)) {
        return read_interval(tree, in, rows, error);
    } else if (is_keyword(in, "root")) {
        *rows = rlcst_root(tree);
    } else if (!is_keyword(in, "none")) {
        /* A row or a position in a node's place would otherwise be a pattern that does not occur. */
        if (!in.quoted && isdigit((unsigned char)in.text[0]))
            return fail_word(error, in, "is not a node; name one by a pattern, record:position or [lo,hi)");
        *rows = rlcst_locus(tree, in.text, in.length);
    }
    return RLCST_OK;
}

rlcst_status read_node(const rlcst_tree *tree, word in, rlcst_node *node, rlcst_error *error) {
    rlcst_status status = read_rows(tree, in, node, error);
    if (status != RLCST_OK || !is_interval(in) || node->lo == node->hi)
        return status;
    rlcst_node above = rlcst_lca(tree, *node, *node);
    if (above.lo == node->lo && above.hi == node->hi)
        return RLCST_OK;
    return FAIL(error, RLCST_ERROR_INPUT,
                "'%.80s' is not a node; the lowest one above it is [%" PRIu64 ",%" PRIu64 ")", in.text,
                above.lo, above.hi);
}

void write_interval(output *out, rlcst_node node) {
    if (node.lo == node.hi) {
        output_text(out, "none");
        return;
    }
    output_char(out, '[');
    output_field(out, node.lo, ',');
    output_field(out, node.hi, ')');
}

void write_place(output *out, escape_style style, const rlcst_index *index, uint64_t position) {
    rlcst_place place;
    if (!rlcst_place_of(index, position, 1, &place)) {
        output_text(out, "none");
        return;
    }
    const char *name = rlcst_record_name(index, place.record);
    if (style == ESCAPE_TERMINAL)
        output_name(out, name);
    else
        output_escaped(out, style, name, strlen(name));
    output_char(out, ':');
    output_number(out, place.offset + 1);
    output_text(out, place.reverse ? REVERSE_MARK : "");
}
