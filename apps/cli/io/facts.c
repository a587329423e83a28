#include "apps/cli/io/facts.h"

static void put_string(const facts *list, const char *text) {
    output_text(list->out, list->json ? "\"" : "");
    output_escaped(list->out, list->json ? ESCAPE_JSON : ESCAPE_TERMINAL, text, strlen(text));
    output_text(list->out, list->json ? "\"" : "");
}

static void start_fact(facts *list, const char *key) {
    if (list->json)
        output_format(list->out, "%c\n%s", list->any ? ',' : '{', list->group ? "    " : "  ");
    else if (list->group)
        output_format(list->out, "%s.", list->group);
    put_string(list, key);
    output_text(list->out, list->json ? ": " : "\t");
    list->any = true;
}

static void end_fact(const facts *list) {
    if (!list->json)
        output_char(list->out, '\n');
}

void facts_number(facts *list, const char *key, uint64_t value) {
    start_fact(list, key);
    output_number(list->out, value);
    end_fact(list);
}

void facts_ratio(facts *list, const char *key, double dividend, uint64_t divisor) {
    start_fact(list, key);
    output_format(list->out, "%.4f", divisor ? dividend / (double)divisor : 0);
    end_fact(list);
}

void facts_text(facts *list, const char *key, const char *value) {
    start_fact(list, key);
    put_string(list, value);
    end_fact(list);
}

void facts_flag(facts *list, const char *key, bool value) {
    start_fact(list, key);
    output_text(list->out, value ? "true" : "false");
    end_fact(list);
}

void facts_open_group(facts *list, const char *group) {
    if (list->json)
        start_fact(list, group);
    list->group = group;
    list->any = false;
}

void facts_close_group(facts *list) {
    if (list->json)
        output_text(list->out, list->any ? "\n  }" : "{}");
    list->group = NULL;
    list->any = true;
}

void facts_finish(facts *list) {
    if (list->json)
        output_text(list->out, "\n}\n");
}
