/* Files with a pattern on each line: of letters, as a spreadsheet may have saved them, or of any bytes. */
#ifndef SUPPORT_SEQUENCE_PATTERNS_H
#define SUPPORT_SEQUENCE_PATTERNS_H

#include "support/sequence/parser.h"

extern const sequence_parser pattern_parser, line_parser;

#endif
