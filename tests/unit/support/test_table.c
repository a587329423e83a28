/* Tables of patterns and of primer pairs as labs keep them, against rows and messages worked out on paper. */
#include "support/sequence/table.h"
#include "tests/support/packing.h"
#include "tests/support/testing.h"

#include <stdio.h>

static const table_form singles = {1, {"pattern sequence seq "}, "expected one"};
static const table_form pairs = {2, {"forward fwd f left ", "reverse rev r right "}, "expected two"};

typedef struct example {
    const char *text;
    /* "name=letters " for each row, "?N " for a warning about line N, and "!N" for an error there. */
    const char *expected;
} example;

static long line_in(const char *message) {
    const char *place = strstr(message, ": line ");
    require(place);
    return strtol(place + strlen(": line "), NULL, 10);
}

static void note_warning(void *out, const char *message) {
    fprintf(out, "?%ld ", line_in(message));
}

static void expect(const table_form *form, example tried) {
    memory_file file = memory_file_open(tried.text, strlen(tried.text));
    char *found;
    size_t size;
    FILE *out = open_memstream(&found, &size);
    require(out);
    text_source text;
    rlcst_error error;
    require_ok(text_open(&text, file.path, &error), error);
    warnings sink = {.callback = note_warning, .context = out};
    sequence_table table;
    table_open(&table, form, &text, 0, &sink);
    table_row row;
    rlcst_status status;
    while ((status = table_next(&table, &row, &error)) == RLCST_OK && row.name)
        fprintf(out, "%s=%s%s%s ", row.name, row.sequences[0], form->count > 1 ? "+" : "",
                form->count > 1 ? row.sequences[1] : "");
    if (status != RLCST_OK)
        fprintf(out, "!%ld", line_in(error.message));
    fclose(out);
    if (strcmp(found, tried.expected) != 0)
        fail_msg("%s\ngives \"%s\", not \"%s\"", tried.text, found, tried.expected);
    free(found);
    table_close(&table);
    text_close(&text);
    memory_file_close(&file);
}

static void expect_all(const table_form *form, const example *examples, size_t count) {
    for (size_t i = 0; i < count; i++)
        expect(form, examples[i]);
}

static void any_heading_titles_separator_and_spelling_give_the_clean_rows(void **state) {
    (void)state;
    static const char *const headings[] = {"", "Primer order, 12 March\n\n",
                                           "PRIMERS\nLab 4; sequence list\n"};
    static const char *const titles[][2] = {{"name", "primer"},
                                            {"ID", "DNA"},
                                            {"Oligo Name", "Sequence (5'-3')"},
                                            {"Primer", "Sequence"},
                                            {"NAME", "OLIGO"},
                                            {"gene", "sgRNA"},
                                            {"Sequence Name", "5'->3'"},
                                            {"primer_id", "primerSeq"},
                                            {"name", "tag"},
                                            {"Bezeichnung", "Sequenz"},
                                            {"Name", "Basenfolge"}};
    static const char *const spellings[] = {"GACCTRGCA",
                                            "GAC CTR GCA",
                                            "5'-GAC CTR GCA-3'",
                                            "5\u2019 \u2013 GACCTRGCA \u2013 3\u2019",
                                            "5\u2032GAC-CTR-GCA3\u2032",
                                            "(5') GACCTRGCA (3')",
                                            "5'-G*A*CCTRG*C*A-3'",
                                            "5\x92-GACCTRGCA"};
    for (size_t h = 0; h < COUNT_OF(headings); h++)
        for (size_t t = 0; t < COUNT_OF(titles); t++)
            for (size_t s = 0; s < COUNT_OF(spellings); s++)
                for (const char *mark = "\t,;"; *mark; mark++) {
                    char text[300];
                    snprintf(text, sizeof text, "%s%s%c%s%cScale\nfwd%c%s%c25nm\ncat%cAC\n", headings[h],
                             titles[t][0], *mark, titles[t][1], *mark, *mark, spellings[s], *mark, *mark);
                    expect(&singles, (example){text, "fwd=GACCTRGCA cat=AC "});
                }
}

static void titles_are_told_from_patterns_that_spell_words(void **state) {
    (void)state;
    static const example examples[] = {
        {"primers\nGACCTAGC\n", "=GACCTAGC "},
        {"SEQUENCE\nGACCTAGC\n", "=GACCTAGC "},
        {"DNA\nGACCTAGC\n", "?1 =GACCTAGC "},
        {"enzyme,site\nEcoRI,GAATTC\n", "EcoRI=GAATTC "},
        {"TARGET\nGACCTAGC\n", "=GACCTAGC "},
        {"nom,amorce\nfwd,GACCTAGC\n", "?1 fwd=GACCTAGC "},
        {"a,gacxtagc\nb,GACCTAGC\n", "a=gacxtagc b=GACCTAGC "},
        {"TAG\nGACCTAGC\n", "=TAG =GACCTAGC "},
        {"RGYW\nGACCTAGC\n", "=RGYW =GACCTAGC "},
        {"PEPTIDE\nMKLVEEF\n", "=PEPTIDE =MKLVEEF "},
        {"peptide\nMKLVEEF\n", "=MKLVEEF "},
        {"gene,peptide\nS,MKLVEEF\n", "S=MKLVEEF "},
        {"NAME,PEPTIDE\nS,MKLVEEF\n", "S=MKLVEEF "},
        {"peptide 1,MKLV\nspike protein,EEFF\n", "peptide 1=MKLV spike protein=EEFF "},
        {"primer,ACG\nprobe,GACCTAGC\n", "primer=ACG probe=GACCTAGC "},
        {"motif,RGYW\nname,GACCTAGC\n", "motif=RGYW name=GACCTAGC "},
        {"pattern,GACCTAGC\n", "pattern=GACCTAGC "},
        {"name,GC\nx,GACCTAGC\n", "name=GC x=GACCTAGC "},
        {"sequence,GC\nGACCTAGC,62\n", "=GACCTAGC "},
        {"Sequence\nfwd,GACCTAGC\n", "fwd=GACCTAGC "},
        {"Primers for the March order\nfwd,GACCTAGC\n", "?1 fwd=GACCTAGC "},
        {"Fwd GACXTAGC\nrev GACCTAGC\n", "Fwd=GACXTAGC rev=GACCTAGC "},
        {"name,primer\na,GACC\nname,primer\nb,TTGA\n", "a=GACC b=TTGA "},
        {"name,primer\n", ""},
        {"sequence,note,id\nMKLV,spike protein,gene\nEEFF,x,y\n", "gene=MKLV y=EEFF "},
    };
    expect_all(&singles, examples, COUNT_OF(examples));
}

#define TWENTY_COLUMNS ",,,,,,,,,,,,,,,,,,,,"
#define HUNDRED_COLUMNS TWENTY_COLUMNS TWENTY_COLUMNS TWENTY_COLUMNS TWENTY_COLUMNS TWENTY_COLUMNS

static void columns_are_chosen_by_title_and_content(void **state) {
    (void)state;
    static const example examples[] = {
        {"Well,Primer name,Primer,Primer length\nA1,fwd,GACCTAGC,8\n", "fwd=GACCTAGC "},
        {"name,reverse complement,sequence\nfwd,GCTAGGTC,GACCTAGC\n", "fwd=GACCTAGC "},
        {"sequence,pattern\nGGGACCTAGC,AC\n", "GGGACCTAGC=AC "},
        {"fwd,GACCTAGC,25nm,STD\nGACCTAGC,rev\n", "fwd=GACCTAGC rev=GACCTAGC "},
        {"Order\nname,forward,reverse\np,GACCTAGC,GCTAGGTC\n", "!2"},
        {"1,fwd,GACCTAGC\n", "fwd=GACCTAGC "},
        {"name,oligo" HUNDRED_COLUMNS "sequence\nfwd,TTTTTTTT" HUNDRED_COLUMNS "GACCTAGC\n", "fwd=GACCTAGC "},
        {"a,GACC3\n", "!1"},
        {"p,GACCTAGC,GCTAGGTC\n", "!1"},
        {"TATA,TATAWAW\n", "!1"},
        {"name,Sequence (3'-5')\nfwd,GACCTAGC\n", "!1"},
        {"a,GACC\nb,3'-GACCTAGC-5'\n", "a=GACC !2"},
        {"name,primer\na,GACC\nb,5'-/5Phos/GACC-3'\n", "a=GACC !3"},
        {"a,5'--3'\n", "!1"},
        {"name,\"Sequence\n(5'-3')\",note\n5\" end,GACC,\"say \"\"no\"\",\n\nx\"\nb,TTGA\n",
         "5\" end=GACC b=TTGA "},
        {"name,sequence,note\na,GACC,\"open\nb,TTGA\n", "!2"},
        {"name,sequence,complement\na,GA1C,GCTAGGTC\n", "!2"},
        {"name,primer,complement\na,[FAM]GACCTAGCAG,GCTAGGTC\n", "!1"},
    };
    expect_all(&singles, examples, COUNT_OF(examples));
}

static void blanks_set_off_names_or_groups(void **state) {
    (void)state;
    static const example examples[] = {
        {"fwd GACCTAGC\ngyrA  GACYTAGC\n27F\u00a0GAC CTA GC\nREV GAC CTA GCA\n",
         "fwd=GACCTAGC gyrA=GACYTAGC 27F=GACCTAGC REV=GACCTAGCA "},
        {"GAY CTA GC\nGACCTAGC GAATTC AT\n5' GAC CTA 3'\n", "=GAYCTAGC =GACCTAGCGAATTCAT =GACCTA "},
        {"MKLVEEFFPP GAGAGAGAGA QQ\nGAGAGAGAGA MKL\n", "=MKLVEEFFPPGAGAGAGAGAQQ =GAGAGAGAGAMKL "},
        {"spike MKLVEEFFPP GAGA\np2 GAGAGAGAGA MK\n", "spike=MKLVEEFFPPGAGA p2=GAGAGAGAGAMK "},
        {"16S rRNA R GACCTAGC 58.2\ncat 5'-GAC CTA GC-3' HPLC\n", "16S rRNA R=GACCTAGC cat=GACCTAGC "},
        {"tag GACCTAGC\nrev GACCTAGC\n", "?1 tag=GACCTAGC rev=GACCTAGC "},
        {"\"name\" \"primer\"\n\"fwd\" \"GACCTAGC\"\n", "fwd=GACCTAGC "},
        {"fwd 5-GACCTAGC-3\nrev 5'-ACG-3'\n", "fwd=GACCTAGC rev=ACG "},
        {"fwd: GACCTAGC\nrev = GACCTAGC\np1: MKLV\n", "fwd=GACCTAGC rev=GACCTAGC p1=MKLV "},
        {"fwd 5'-ACG-3'\n", "fwd=ACG "},
        {"name FAM/GACCTAGC primer\n", "!1"},
        {"primer order\nfwd GACCTAGC\n", "?1 fwd=GACCTAGC "},
        {"GACCTAGC fwd\n", "fwd=GACCTAGC "},
        {"name sequence\nact GACCTAGC\n", "?2 act=GACCTAGC "},
        {"cat GACCTAGC\n", "?1 =catGACCTAGC "},
        {"TDH GACCTAGC\n", "?1 TDH=GACCTAGC "},
        {"FLAG DYKDDDDK\n", "FLAG=DYKDDDDK "},
        {"primer A GACCTAGC\n", "!1"},
        {"p1 GACCTAGCGACCTAGC GCTAGGTCGCTAGGTC\n", "!1"},
    };
    expect_all(&singles, examples, COUNT_OF(examples));
}

static void a_row_may_hold_two_sequences(void **state) {
    (void)state;
    static const char *const texts[] = {
        "cat\tGACYTAGC\tTTGACCAG\n",
        "cat GACYTAGC TTGACCAG\n",
        "name forward reverse\ncat 5'-GAC YTA GC-3' 5'-TTG ACC AG-3'\n",
        "Assay,Reverse primer,Probe,Forward primer\ncat,TTGACCAG,CCCCGGGG,GACYTAGC\n",
        "Our panel\nname;Primer 1;Primer 2;size\ncat;GAC YTA GC;TTG ACC AG;120\n",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        expect(&pairs, (example){texts[i], "cat=GACYTAGC+TTGACCAG "});
    expect(&pairs, (example){"GACYTAGC TTGACCAG\np,GACYTAGC\n", "=GACYTAGC+TTGACCAG !2"});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_heading_titles_separator_and_spelling_give_the_clean_rows),
        cmocka_unit_test(titles_are_told_from_patterns_that_spell_words),
        cmocka_unit_test(columns_are_chosen_by_title_and_content),
        cmocka_unit_test(blanks_set_off_names_or_groups),
        cmocka_unit_test(a_row_may_hold_two_sequences),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
