/* The handle's methods are the library's short questions about an index, under their C names. rlcst.Index
 * gives them their Python form. */
#include "handle.h"

PyTypeObject *handle_type;

PyObject *new_handle(rlcst_index *index) {
    shared_index *shared = malloc(sizeof *shared);
    handle *made = shared ? PyObject_New(handle, handle_type) : NULL;
    if (!made) {
        free(shared);
        rlcst_close(index);
        return PyErr_NoMemory();
    }
    atomic_init(&shared->holders, 1);
    shared->index = index;
    made->shared = shared;
    made->tree = rlcst_tree_of(index);
    made->length = rlcst_length(index);
    return (PyObject *)made;
}

void raise_closed(void) {
    PyErr_SetString(PyExc_ValueError, "the index is closed");
}

shared_index *hold(const handle *owner) {
    if (index_of(owner))
        owner->shared->holders++;
    return owner->shared;
}

void let_go(shared_index *shared) {
    if (shared && --shared->holders == 0) {
        rlcst_close(shared->index);
        free(shared);
    }
}

static PyObject *handle_close(handle *self, PyObject *Py_UNUSED(nothing)) {
    let_go(self->shared);
    self->shared = NULL;
    self->tree = NULL;
    return none();
}

static void handle_dealloc(handle *self) {
    let_go(self->shared);
    free_object((PyObject *)self);
}

static PyObject *facts(const rlcst_index *index) {
    return Py_BuildValue(
        "{sssisNsNsKsKsKsKsKsKsKszsI}", "kind", rlcst_kind_name(rlcst_kind_of(index)), "alphabet",
        (int)rlcst_alphabet_of(index), "both_strands", PyBool_FromLong(rlcst_has_both_strands(index)),
        "bidirectional", PyBool_FromLong(rlcst_is_bidirectional(index)), "length", rlcst_length(index),
        "runs", rlcst_run_count(index), "segments", rlcst_segment_count(index), "size", rlcst_size(index),
        "sections", rlcst_section_count(index), "records", rlcst_record_count(index), "genomes",
        rlcst_genome_count(index), "lz_variant", rlcst_lz_variant_name(rlcst_lz_variant_of(index)), "lz_skip",
        rlcst_lz_skip_of(index));
}

static PyObject *section(const rlcst_index *index, uint64_t number) {
    return Py_BuildValue("NKz", new_name(rlcst_section_name(index, number)),
                         rlcst_section_size(index, number), rlcst_section_form(index, number));
}

static PyObject *record(const rlcst_index *index, uint64_t number) {
    return Py_BuildValue("NKNKN", new_name(rlcst_record_name(index, number)),
                         rlcst_record_length(index, number),
                         new_name(rlcst_genome_name(index, rlcst_record_genome(index, number))),
                         rlcst_record_offset(index, number), new_name(rlcst_record_word(index, number)));
}

static PyObject *genome(const rlcst_index *index, uint64_t number) {
    return Py_BuildValue("NK", new_name(rlcst_genome_name(index, number)),
                         rlcst_genome_length(index, number));
}

static PyObject *segment(const rlcst_index *index, uint64_t position) {
    uint64_t number = rlcst_segment_of(index, position);
    return Py_BuildValue("KKK", number, rlcst_segment_start(index, number), rlcst_segment_end(index, number));
}

static PyObject *place_of(const rlcst_index *index, uint64_t position, uint64_t length) {
    rlcst_place place;
    if (!rlcst_place_of(index, position, length, &place))
        return none();
    return Py_BuildValue("KKi", place.record, place.offset, place.reverse);
}

static PyObject *parse_region(const rlcst_index *index, const char *text) {
    rlcst_region region;
    rlcst_error error;
    if (rlcst_parse_region(index, text, &region, &error) != RLCST_OK)
        return raise_error(&error);
    return Py_BuildValue("KKK", region.record, region.start, region.end);
}

static PyObject *extract_text(const rlcst_index *index, uint64_t position, uint64_t length) {
    char *letters = malloc(length + 1);
    if (!letters)
        return PyErr_NoMemory();
    PyThreadState *state = PyEval_SaveThread();
    size_t written = rlcst_extract_text(index, position, length, letters);
    PyEval_RestoreThread(state);
    PyObject *text = new_letters(letters, written);
    free(letters);
    return text;
}

static PyObject *count(const rlcst_index *index, rlcst_pattern pattern) {
    uint64_t hits;
    rlcst_error error;
    rlcst_status status = rlcst_count_hits(index, &pattern, 1, NULL, &hits, &error);
    return status == RLCST_OK ? new_number(hits) : raise_error(&error);
}

static PyObject *new_cursor(rlcst_cursor cursor) {
    return Py_BuildValue("KKKK", cursor.rows.lo, cursor.rows.hi, cursor.reversed_row, cursor.length);
}

static PyObject *cursor_start(const rlcst_index *index) {
    rlcst_cursor cursor;
    rlcst_error error;
    return rlcst_cursor_start(index, &cursor, &error) == RLCST_OK ? new_cursor(cursor) : raise_error(&error);
}

/* The numbers are the cursor's four, and whether the letters go on the right. */
static PyObject *cursor_extend(const rlcst_index *index, rlcst_pattern added, const uint64_t *numbers) {
    rlcst_cursor cursor = {{numbers[0], numbers[1]}, numbers[2], numbers[3]};
    const unsigned char *letters = (const unsigned char *)added.letters;
    for (size_t i = 0; i < added.length; i++)
        if (!(numbers[4] ? rlcst_cursor_extend_right(index, &cursor, letters[i])
                         : rlcst_cursor_extend_left(index, &cursor, letters[added.length - 1 - i])))
            return none();
    return new_cursor(cursor);
}

static PyObject *cdawg_size(const rlcst_cdawg *graph) {
    return Py_BuildValue("KK", rlcst_cdawg_node_count(graph), rlcst_cdawg_arc_count(graph));
}

static PyObject *cdawg_node(const rlcst_cdawg *graph, uint64_t node) {
    return Py_BuildValue("KKKK", rlcst_cdawg_length(graph, node), rlcst_cdawg_occurrences(graph, node),
                         rlcst_cdawg_position(graph, node), rlcst_cdawg_degree(graph, node));
}

static PyObject *cdawg_arc(const rlcst_cdawg *graph, uint64_t node, uint64_t nth) {
    rlcst_arc arc;
    if (!rlcst_cdawg_arc(graph, node, nth, &arc))
        return none();
    return Py_BuildValue("KKKKN", arc.target, arc.offset, arc.position, arc.length, new_letter(arc.letter));
}

static PyObject *cdawg_locus(const rlcst_cdawg *graph, rlcst_pattern pattern) {
    uint64_t offset, node = rlcst_cdawg_locus(graph, pattern.letters, pattern.length, &offset);
    return node == RLCST_NONE ? none() : Py_BuildValue("KK", node, offset);
}

/* What a question is given: perhaps letters, which end with a NUL, and then some numbers. */
typedef struct question {
    const rlcst_index *index;
    rlcst_pattern text;
    uint64_t n[5];
} question;

static PyObject *ask(handle *self, PyObject *const *arguments, Py_ssize_t given, int texts, int numbers,
                     PyObject *(*answer)(question)) {
    question asked = {0};
    bool ok = expect_arguments(given, texts + numbers);
    for (int i = 0; ok && i < numbers; i++)
        ok = read_number(arguments[texts + i], "an argument", &asked.n[i]);
    PyObject *owner = ok && texts ? read_letters(arguments[0], &asked.text) : NULL;
    shared_index *shared = ok && (owner || !texts) ? hold(self) : NULL;
    asked.index = shared ? shared->index : NULL;
    PyObject *result = shared ? answer(asked) : NULL;
    let_go(shared);
    Py_XDECREF(owner);
    return result;
}

/* Each has a name, how many texts and numbers it takes, and its answer to the question q. */
#define QUESTIONS(X)                                                                                         \
    X(facts, 0, 0, facts(q.index))                                                                           \
    X(section, 0, 1, section(q.index, q.n[0]))                                                               \
    X(record, 0, 1, record(q.index, q.n[0]))                                                                 \
    X(genome, 0, 1, genome(q.index, q.n[0]))                                                                 \
    X(find_record, 1, 0, new_number(rlcst_find_record(q.index, q.text.letters)))                             \
    X(find_genome, 1, 0, new_number(rlcst_find_genome(q.index, q.text.letters)))                             \
    X(parse_region, 1, 0, parse_region(q.index, q.text.letters))                                             \
    X(segment, 0, 1, segment(q.index, q.n[0]))                                                               \
    X(place_of, 0, 2, place_of(q.index, q.n[0], q.n[1]))                                                     \
    X(position_of, 0, 4,                                                                                     \
      new_number(rlcst_position_of(q.index, (rlcst_place){q.n[0], q.n[1], q.n[2]}, q.n[3])))                 \
    X(extract_text, 0, 2, extract_text(q.index, q.n[0], q.n[1]))                                             \
    X(count, 1, 0, count(q.index, q.text))                                                                   \
    X(toehold, 1, 0, new_number(rlcst_toehold(q.index, q.text.letters, q.text.length)))                      \
    X(phi, 0, 1, new_number(rlcst_phi(q.index, q.n[0])))                                                     \
    X(phi_inverse, 0, 1, new_number(rlcst_phi_inverse(q.index, q.n[0])))                                     \
    X(plcp, 0, 1, new_number(rlcst_plcp(q.index, q.n[0])))                                                   \
    X(cursor_start, 0, 0, cursor_start(q.index))                                                             \
    X(cursor_extend, 1, 5, cursor_extend(q.index, q.text, q.n))                                              \
    X(cdawg_size, 0, 0, cdawg_size(rlcst_cdawg_of(q.index)))                                                 \
    X(cdawg_node, 0, 1, cdawg_node(rlcst_cdawg_of(q.index), q.n[0]))                                         \
    X(cdawg_arc, 0, 2, cdawg_arc(rlcst_cdawg_of(q.index), q.n[0], q.n[1]))                                   \
    X(cdawg_locus, 1, 0, cdawg_locus(rlcst_cdawg_of(q.index), q.text))

#define DEFINE_METHOD(name, texts, numbers, answer)                                                          \
    static PyObject *answer_##name(question q) {                                                             \
        return answer;                                                                                       \
    }                                                                                                        \
    static PyObject *method_##name(handle *self, PyObject *const *arguments, Py_ssize_t given) {             \
        return ask(self, arguments, given, texts, numbers, answer_##name);                                   \
    }
#define LIST_METHOD(name, texts, numbers, answer) {#name, AS_METHOD(method_##name), METH_FASTCALL, NULL},

QUESTIONS(DEFINE_METHOD)

static PyMethodDef methods[] = {{"close", AS_METHOD(handle_close), METH_NOARGS, NULL},
                                QUESTIONS(LIST_METHOD){0}};

static PyObject *is_closed(handle *self, void *Py_UNUSED(closure)) {
    return PyBool_FromLong(!self->shared);
}

static PyGetSetDef properties[] = {{"closed", (getter)is_closed, NULL, NULL, NULL}, {0}};

static PyType_Slot slots[] = {
    {Py_tp_dealloc, handle_dealloc}, {Py_tp_methods, methods}, {Py_tp_getset, properties}, {0}};

PyType_Spec handle_spec = {"rlcst._binding.Handle", sizeof(handle), 0, FINAL_TYPE, slots};
