/* Escaping, against spellings worked out from the JSON, DOT, XML and UTF-8 specifications. */
#include "support/base/escape.h"
#include "tests/support/testing.h"

#include <string.h>

static void check(escape_style style, const char *text, const char *expected) {
    buffer out = {0};
    escape_append(&out, style, text, strlen(text));
    buffer_extend(&out, 1);
    require(!out.failed);
    assert_string_equal((const char *)out.bytes, expected);
    buffer_free(&out);
}

static void each_style_spells_its_own_syntax(void **state) {
    (void)state;
    const char *text = "a\"\\<&>'\n";
    check(ESCAPE_TERMINAL, text, "a\"\\<&>'\\x0a");
    check(ESCAPE_JSON, text, "a\\\"\\\\<&>'\\u000a");
    check(ESCAPE_DOT, text, "a\\\"\\\\<&amp;>'\\\\x0a");
    check(ESCAPE_XML, text, "a&quot;\\&lt;&amp;&gt;&#39;\\x0a");
}

static void only_printable_utf8_passes(void **state) {
    (void)state;
    check(ESCAPE_TERMINAL, "\xc3\xa9\xe2\x82\xac\xf0\x9f\xa7\xac", "\xc3\xa9\xe2\x82\xac\xf0\x9f\xa7\xac");
    check(ESCAPE_TERMINAL, "\xc0\xaf", "\\xc0\\xaf");                   /* overlong */
    check(ESCAPE_TERMINAL, "\xed\xa0\x80", "\\xed\\xa0\\x80");          /* a surrogate */
    check(ESCAPE_TERMINAL, "\xf4\x90\x80\x80", "\\xf4\\x90\\x80\\x80"); /* past the last code */
    check(ESCAPE_TERMINAL, "\xe2\x82", "\\xe2\\x82");                   /* cut short */
    check(ESCAPE_TERMINAL, "\xc2\x9b\x7f", "\\xc2\\x9b\\x7f");          /* controls */
    check(ESCAPE_JSON, "\xe2\x80\xa8\xff", "\\u2028\\\\xff");
    check(ESCAPE_XML, "\xef\xbf\xbf", "\\xef\\xbf\\xbf");
}

static void no_text_grows_past_the_stated_bound(void **state) {
    (void)state;
    for (escape_style style = ESCAPE_TERMINAL; style <= ESCAPE_XML; style++)
        for (unsigned pair = 0; pair < 1 << 16; pair++) {
            char text[] = {(char)(pair >> 8), (char)pair}, escaped[4 * ESCAPE_GROWTH];
            require(escape_text(style, text, 2, escaped) <= 2 * ESCAPE_GROWTH);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_style_spells_its_own_syntax),
        cmocka_unit_test(only_printable_utf8_passes),
        cmocka_unit_test(no_text_grows_past_the_stated_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
