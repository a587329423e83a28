/* rlcst graph: writes the CDAWG as GFA or DOT. */
#include "apps/cli/input/load.h"
#include "apps/common/memory_limit.h"
#include "support/base/memory.h"

enum { FORMAT_GFA, FORMAT_DOT };
enum { GFA_LABEL = 1000, DOT_LABEL = 20, MAX_LABEL = 1 << 30 };

static const char *const formats[] = {"gfa", "dot", NULL};

static struct {
    int format;
    uint64_t min_length, min_count, max_label;
} settings = {.max_label = RLCST_NONE};

static const option options[] = {
    {0, "format", "FORMAT", "what to write", .choice = &settings.format, .choices = formats},
    {'l', "min-length", "N", "leave out nodes shorter than N, and their arcs",
     .number = &settings.min_length},
    {0, "min-count", "N", "leave out nodes that occur fewer than N times, and their arcs",
     .number = &settings.min_count},
    {0, "max-label", "N", "spell at most N letters of a label (default: 1000 in GFA, 20 in DOT)",
     .number = &settings.max_label, .most = MAX_LABEL},
    {0}};

typedef struct drawing {
    const rlcst_index *index;
    const rlcst_cdawg *graph;
    output *out;
    uint64_t sink, max_label;
    char *letters; /* room for `max_label` */
} drawing;

static bool is_shown(const drawing *draw, uint64_t node) {
    return rlcst_cdawg_length(draw->graph, node) >= settings.min_length &&
           rlcst_cdawg_occurrences(draw->graph, node) >= settings.min_count;
}

/* A string in GFA is printable ASCII, so any other byte is shown as \xNN, even one of valid UTF-8. */
static void put_gfa_string(output *out, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (text[i] >= ' ' && text[i] <= '~')
            output_char(out, text[i]);
        else
            output_format(out, "\\x%02x", (uint8_t)text[i]);
}

static void put_dot_string(output *out, const char *text, size_t length) {
    output_escaped(out, ESCAPE_DOT, text, length);
}

/* With "..." for letters that are left out, and "$" for a terminator. */
static void put_label(const drawing *draw, uint64_t position, uint64_t length, bool terminated) {
    length -= terminated;
    size_t count = rlcst_extract_text(draw->index, position, min_u64(length, draw->max_label), draw->letters);
    (settings.format == FORMAT_DOT ? put_dot_string : put_gfa_string)(draw->out, draw->letters, count);
    output_text(draw->out, count < length ? "..." : "");
    output_text(draw->out, terminated ? "$" : "");
}

static void put_tag(output *out, const char *tag, uint64_t value) {
    output_text(out, tag);
    output_number(out, value);
}

/* GFA allows only letters in a sequence, and wants all of them or none. */
static void put_gfa_sequence(const drawing *draw, uint64_t node, uint64_t length) {
    size_t count =
        length <= draw->max_label ? rlcst_cdawg_label(draw->graph, node, draw->letters, length) : 0;
    bool spelled = count > 0 && count == length;
    for (size_t i = 0; spelled && i < count; i++)
        spelled = (draw->letters[i] | 0x20) >= 'a' && (draw->letters[i] | 0x20) <= 'z';
    output_bytes(draw->out, spelled ? draw->letters : "*", spelled ? count : 1);
}

static void put_gfa_node(const drawing *draw, uint64_t node) {
    uint64_t length = rlcst_cdawg_length(draw->graph, node);
    put_tag(draw->out, "S\t", node);
    output_char(draw->out, '\t');
    put_gfa_sequence(draw, node, length);
    put_tag(draw->out, "\tLN:i:", length);
    put_tag(draw->out, "\toc:i:", rlcst_cdawg_occurrences(draw->graph, node));
    rlcst_place place;
    if (length > 0 && rlcst_place_of(draw->index, rlcst_cdawg_position(draw->graph, node), length, &place)) {
        const char *record = rlcst_record_name(draw->index, place.record);
        output_text(draw->out, *record ? "\trn:Z:" : ""); /* nor may a string be empty */
        put_gfa_string(draw->out, record, strlen(record));
        put_tag(draw->out, "\trs:i:", place.offset);
        output_text(draw->out, place.reverse ? "\tst:A:-" : "\tst:A:+");
    }
    output_char(draw->out, '\n');
}

/* The overlap aligns the whole node with its place in the target. That also tells parallel arcs apart, which
 * readers would otherwise refuse as one link given twice. */
static void put_gfa_arc(const drawing *draw, uint64_t node, const rlcst_arc *arc) {
    put_tag(draw->out, "L\t", node);
    put_tag(draw->out, "\t+\t", arc->target);
    output_text(draw->out, "\t+\t");
    if (arc->offset > 0)
        output_field(draw->out, arc->offset, 'I');
    output_field(draw->out, rlcst_cdawg_length(draw->graph, node), 'M');
    put_tag(draw->out, "\tof:i:", arc->offset);
    put_tag(draw->out, "\tln:i:", arc->length);
    output_text(draw->out, "\tla:Z:");
    put_label(draw, arc->position, arc->length, arc->target == draw->sink);
    output_char(draw->out, '\n');
}

static void put_dot_node(const drawing *draw, uint64_t node) {
    put_tag(draw->out, "  ", node);
    if (node == 0 || node == draw->sink) {
        output_text(draw->out,
                    node ? " [label=\"sink\", shape=ellipse];\n" : " [label=\"source\", shape=ellipse];\n");
        return;
    }
    uint64_t length = rlcst_cdawg_length(draw->graph, node);
    output_text(draw->out, " [label=\"");
    put_label(draw, rlcst_cdawg_position(draw->graph, node), length, false);
    put_tag(draw->out, "\\nlength ", length);
    put_tag(draw->out, ", count ", rlcst_cdawg_occurrences(draw->graph, node));
    output_text(draw->out, "\"];\n");
}

static void put_dot_arc(const drawing *draw, uint64_t node, const rlcst_arc *arc) {
    put_tag(draw->out, "  ", node);
    put_tag(draw->out, " -> ", arc->target);
    output_text(draw->out, " [label=\"");
    put_label(draw, arc->position, arc->length, arc->target == draw->sink);
    output_text(draw->out, arc->target == draw->sink ? "\", color=gray60];\n" : "\"];\n");
}

static void put_graph(const drawing *draw, bool dot) {
    output_text(draw->out,
                dot ? "digraph cdawg {\n  rankdir=LR;\n  node [shape=box, fontname=\"monospace\"];\n"
                      "  edge [fontname=\"monospace\"];\n"
                    : "H\tVN:Z:1.0\n");
    for (uint64_t node = 0; node <= draw->sink; node++)
        if (is_shown(draw, node))
            (dot ? put_dot_node : put_gfa_node)(draw, node);
    rlcst_arc arc;
    for (uint64_t node = 0; node < draw->sink; node++)
        for (uint64_t nth = 0; is_shown(draw, node) && rlcst_cdawg_arc(draw->graph, node, nth, &arc); nth++)
            if (is_shown(draw, arc.target))
                (dot ? put_dot_arc : put_gfa_arc)(draw, node, &arc);
    output_text(draw->out, dot ? "}\n" : "");
}

static rlcst_status run(invocation *call) {
    call->build.kind = RLCST_KIND_CDAWG;
    rlcst_status status = load_collection(call, call->operands, call->operand_count, RLCST_PART_ALL);
    if (status != RLCST_OK)
        return status;
    bool dot = settings.format == FORMAT_DOT;
    drawing draw = {call->index, rlcst_cdawg_of(call->index), call->out, .max_label = settings.max_label};
    if (!draw.graph)
        return FAIL(call->error, RLCST_ERROR_UNSUPPORTED,
                    "%s: an index of kind '%s' has no graph; build one with --kind cdawg", call->operands[0],
                    rlcst_kind_name(rlcst_kind_of(call->index)));
    if (draw.max_label == RLCST_NONE)
        draw.max_label = dot ? DOT_LABEL : GFA_LABEL;
    draw.sink = rlcst_cdawg_node_count(draw.graph) - 1;
    uint64_t room = min_u64(draw.max_label, rlcst_length(call->index));
    job work;
    job_init_with(&work, 1, call->build.max_memory, NULL, NULL);
    status = job_require_memory(&work, limit_bytes_of(call->index) + room, "writing the graph", call->error);
    if (status != RLCST_OK)
        return status;
    draw.letters = memory_array(room, 1);
    if (!draw.letters)
        return fail_memory(call->error);
    put_graph(&draw, dot);
    free(draw.letters);
    return RLCST_OK;
}

const command graph_command = {
    .name = "graph",
    .summary = "write the graph of the maximal repeats (CDAWG) as GFA or DOT",
    .operands = "INPUT...",
    .strands = "the forward one, or both in an index built with -b.",
    .description =
        "INPUT is an index built with --kind cdawg, or sequence files. Node 0 is the source, the last node "
        "is the sink, which stands for the whole text, and the nodes between are the maximal repeats by "
        "length. An arc extends its node's repeat to the right, and leads to the repeat that the result "
        "always lies in. In a label, '$' ends a segment and '...' stands for letters that are left out.\n"
        "GFA has an S line for each node, whose sequence is '*' if it is too long to spell, and an L line "
        "for each arc. The tags are:\n"
        "  S  LN length, oc occurrences, and of one: rn record, rs start from 0, st strand\n"
        "  L  of offset of the node in the target, ln length of the label, la label",
    .examples = "rlcst graph -l 100 -o repeats.gfa strains/*.fa\n"
                "rlcst graph --format dot small.fa | dot -Tsvg > small.svg",
    .options = options,
    .shared = SHARED_INPUT | SHARED_STRANDS,
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run,
};
