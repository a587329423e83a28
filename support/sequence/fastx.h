/* FASTA and FASTQ. Their sequence lines are read alike: sixteen letters at a time, stopping at any other
 * byte. */
#ifndef SUPPORT_SEQUENCE_FASTX_H
#define SUPPORT_SEQUENCE_FASTX_H

#include "support/sequence/parser.h"

extern const sequence_parser fasta_parser, fastq_parser;

#endif
