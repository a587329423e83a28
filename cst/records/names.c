#include "cst/records/names.h"

size_t pansn_prefix(const char *name) {
    const char *first = strchr(name, '#');
    const char *second = first && first > name ? strchr(first + 1, '#') : NULL;
    return second && second > first + 1 ? (size_t)(second - name) : 0;
}

/* What follows "genome#" in a record's name, where the genome's spaces have become '_'; or NULL. */
static const char *past_genome(const collection *all, uint64_t record) {
    const char *name = name_table_get(&all->record_names, record);
    for (const char *genome = name_table_get(&all->genome_names, all->records[record].genome); *genome;
         genome++)
        if (*name++ != (*genome == ' ' ? '_' : *genome))
            return NULL;
    return *name == '#' ? name + 1 : NULL;
}

/* Where each record is a genome, only its name tells of its file. Parting it at the last '#' keeps every
 * collision, even if the file's name or the word has that mark too. */
const char *names_word(const collection *all, uint64_t record) {
    const char *name = name_table_get(&all->record_names, record), *word = past_genome(all, record);
    const char *mark = strrchr(name, '#');
    return word ? word : mark ? mark + 1 : name;
}

/* PanSN names also start with their genome's, as "HG1#2#chr" does in HG1.fa or in the genome "HG1#2". */
static bool looks_like_pansn(const char *name, const char *word) {
    size_t prefix = pansn_prefix(name);
    return prefix && (word == name + prefix + 1 || word + strspn(word, "0123456789") == name + prefix);
}

rlcst_status names_look_qualified(const collection *all, bool *qualified, rlcst_error *error) {
    name_table words = {0};
    uint64_t count = all->record_names.count, record = 0;
    bool all_pansn = true, failed = false;
    for (const char *word; !failed && record < count && (word = past_genome(all, record)); record++) {
        all_pansn &= looks_like_pansn(name_table_get(&all->record_names, record), word);
        failed = name_table_add(&words, word, strlen(word)) == RLCST_NONE;
    }
    *qualified = record == count && words.count < count && !all_pansn;
    name_table_free(&words);
    return failed ? fail_memory(error) : RLCST_OK;
}
