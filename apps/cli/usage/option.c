/* Parsing in the GNU style: -abc, -l20, -l 20, --name=value, --name value, options after operands, and "--".
 * Names cannot be abbreviated, so that a new option never breaks a script. Only MUMmer's can, as they can
 * there. */
#include "apps/cli/usage/option.h"

#include "apps/cli/usage/words.h"
#include "support/base/error.h"
#include "support/base/memory.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const option *find_letter(const option_set *set, char letter) {
    for (size_t i = 0; letter && i < set->count; i++)
        if (set->options[i].letter == letter)
            return &set->options[i];
    return NULL;
}

static const option *find_name(const option_set *set, const char *name, size_t length) {
    for (size_t i = 0; i < set->count; i++) {
        const char *known = set->options[i].name;
        if (known && strlen(known) == length && !memcmp(known, name, length))
            return &set->options[i];
    }
    return NULL;
}

/* The only one of MUMmer's names that starts so, or NULL. Two letters would be two options. */
static const option *find_abbreviated(const option_set *set, const char *start, size_t length) {
    const option *found = NULL;
    for (const option *row = set->options; length > 2 && row < set->options + set->count; row++) {
        if (!row->one_dash || !row->name || strncmp(row->name, start, length) != 0)
            continue;
        if (found)
            return NULL;
        found = row;
    }
    return found;
}

void option_set_add(option_set *set, const option *table) {
    for (; table && table->help && set->count < MAX_OPTIONS; table++) {
        option row = *table;
        if (find_letter(set, row.letter))
            row.letter = 0;
        if (row.name && find_name(set, row.name, strlen(row.name)))
            row.name = NULL;
        if (row.letter || row.name)
            set->options[set->count++] = row;
    }
}

void option_set_free(const option_set *set) {
    for (size_t i = 0; i < set->count; i++)
        if (set->options[i].texts) {
            free(set->options[i].texts->items);
            *set->options[i].texts = (text_list){0};
        }
}

typedef struct parser {
    const option_set *set;
    char **words;
    size_t count, next;
    bool used[MAX_OPTIONS];
    rlcst_error *error;
} parser;

typedef struct spelt {
    char text[48];
} spelt;

static spelt spell(const option *row) {
    spelt result = {{'-', row->letter}};
    if (row->name)
        snprintf(result.text, sizeof result.text, "%s%s", option_dashes(row), row->name);
    return result;
}

static rlcst_status store_number(const parser *in, const option *row, const char *value) {
    uint64_t number;
    if (parse_number(value, strlen(value), &number) && number >= row->least &&
        (!row->most || number <= row->most)) {
        *row->number = number;
        return RLCST_OK;
    }
    char range[64] = "";
    if (row->most)
        snprintf(range, sizeof range, " from %" PRIu64 " to %" PRIu64, row->least, row->most);
    else if (row->least)
        snprintf(range, sizeof range, " of at least %" PRIu64, row->least);
    return FAIL(in->error, RLCST_ERROR_ARGUMENT, "%s takes a whole number%s, not '%s'", spell(row).text,
                range, value);
}

static rlcst_status store_fraction(const parser *in, const option *row, const char *value) {
    char *end;
    *row->fraction = strtod(value, &end);
    if (end > value && !*end && *row->fraction >= 0 && *row->fraction <= 1)
        return RLCST_OK;
    return FAIL(in->error, RLCST_ERROR_ARGUMENT, "%s takes a number from 0 to 1, such as 0.9, not '%s'",
                spell(row).text, value);
}

static rlcst_status store_choice(const parser *in, const option *row, const char *value) {
    char names[256] = "";
    for (int i = 0; row->choices[i]; i++) {
        if (!strcmp(row->choices[i], value)) {
            *row->choice = i;
            return RLCST_OK;
        }
        size_t length = strlen(names);
        const char *separator = i == 0 ? "" : row->choices[i + 1] ? ", " : " or ";
        snprintf(names + length, sizeof names - length, "%s%s", separator, row->choices[i]);
    }
    return FAIL(in->error, RLCST_ERROR_ARGUMENT, "%s takes %s, not '%s'", spell(row).text, names, value);
}

static rlcst_status store_constant(const parser *in, const option *row) {
    for (size_t i = 0; i < in->set->count; i++) {
        const option *other = &in->set->options[i];
        if (in->used[i] && other->choice == row->choice && other->constant != row->constant)
            return FAIL(in->error, RLCST_ERROR_ARGUMENT, "%s and %s cannot be combined", spell(other).text,
                        spell(row).text);
    }
    *row->choice = (int)row->constant;
    return RLCST_OK;
}

static rlcst_status store_value(const parser *in, const option *row, const char *value) {
    if (row->number)
        return store_number(in, row, value);
    if (row->fraction)
        return store_fraction(in, row, value);
    if (row->choice)
        return store_choice(in, row, value);
    if (row->size) {
        if (!parse_size(value, row->size))
            return FAIL(in->error, RLCST_ERROR_ARGUMENT, "%s takes a size such as 500M or 8G, not '%s'",
                        spell(row).text, value);
    } else if (row->texts) {
        if (!row->texts->items && !(row->texts->items = memory_array(in->count, sizeof(const char *))))
            return fail_memory(in->error);
        row->texts->items[row->texts->count++] = value;
    } else if (row->file && *row->file) {
        /* Letting the last one win would drop an input without a word. */
        return FAIL(in->error, RLCST_ERROR_ARGUMENT, "%s can be given only once", spell(row).text);
    } else {
        *(row->file ? row->file : row->text ? row->text : row->second_output) = value;
    }
    return RLCST_OK;
}

/* `attached` is the value that came in the option's own word, or NULL. */
static rlcst_status take_option(parser *in, const option *row, const char *attached) {
    in->used[row - in->set->options] = true;
    if (row->given)
        *row->given = true;
    if (row->value) {
        if (!attached && in->next == in->count)
            return FAIL(in->error, RLCST_ERROR_ARGUMENT, "%s needs a value, %s", spell(row).text, row->value);
        return store_value(in, row, attached ? attached : in->words[in->next++]);
    }
    if (attached)
        return FAIL(in->error, RLCST_ERROR_ARGUMENT, "%s takes no value", spell(row).text);
    if (row->choice)
        return store_constant(in, row);
    *row->flag = true;
    return RLCST_OK;
}

/* The option whose long form a word may be a slip for, or NULL. */
static const option *find_similar(const option_set *set, const char *word) {
    suggestion guess = {.word = word + strspn(word, "-")};
    for (size_t i = 0; i < set->count; i++)
        if (set->options[i].name)
            suggestion_offer(&guess, set->options[i].name);
    return guess.best ? find_name(set, guess.best, strlen(guess.best)) : NULL;
}

static rlcst_status fail_unknown(const parser *in, const char *word) {
    char typed[64];
    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(word, "="), word);
    const option *similar = find_similar(in->set, typed);
    if (!similar)
        return FAIL(in->error, RLCST_ERROR_ARGUMENT, "unknown option '%s'", typed);
    return FAIL(in->error, RLCST_ERROR_ARGUMENT, "unknown option '%s'; did you mean '%s'?", typed,
                spell(similar).text);
}

static rlcst_status take_letters(parser *in, const char *word) {
    for (const char *at = word + 1; *at; at++) {
        const option *row = find_letter(in->set, *at);
        if (!row)
            return fail_unknown(in, word);
        rlcst_status status = take_option(in, row, row->value && at[1] ? at + 1 : NULL);
        /* "-length" was hardly meant as "-l ength". */
        if (status == RLCST_ERROR_ARGUMENT && row->value && at[1] && find_similar(in->set, word))
            return fail_unknown(in, word);
        if (status != RLCST_OK || row->value)
            return status;
    }
    return RLCST_OK;
}

static rlcst_status take_word(parser *in, const char *word) {
    bool two_dashes = word[1] == '-';
    const char *name = word + 1 + two_dashes;
    size_t length = strcspn(name, "=");
    const option *row = find_name(in->set, name, length);
    if (!row)
        row = find_abbreviated(in->set, name, length);
    if (row && (two_dashes || in->set->single_dash))
        return take_option(in, row, name[length] ? name + length + 1 : NULL);
    /* "-output x" is a slip, though it could be read as "-o utput x". */
    return two_dashes || (row && length > 1) ? fail_unknown(in, word) : take_letters(in, word);
}

rlcst_status option_set_parse(const option_set *set, char **words, size_t *count, rlcst_error *error) {
    parser in = {.set = set, .words = words, .count = *count, .error = error};
    bool only_operands = false;
    *count = 0;
    while (in.next < in.count) {
        char *word = words[in.next++];
        if (only_operands || word[0] != '-' || !word[1]) {
            words[(*count)++] = word;
        } else if (!strcmp(word, "--")) {
            only_operands = true;
        } else {
            rlcst_status status = take_word(&in, word);
            if (status != RLCST_OK)
                return status;
        }
    }
    return RLCST_OK;
}
