#include "support/sequence/parser.h"

int sequence_skip_comments(sequence_file *file) {
    for (text_source *text = &file->text;; text_skip_line(text)) {
        for (file->indent = 0; text_peek(text) == '\t'; file->indent++)
            text->at++;
        int next = text_skip_blanks(text);
        if (next != '\n' && next != ';' && next != '#' && next != '!')
            return next;
    }
}
