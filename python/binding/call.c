/* Call(name, handle, brief, **arguments) runs a routine on a thread of its own, from the first `take` on.
 * Python waits only in short steps, so it notices Ctrl-C and runs progress callbacks itself. A call that is
 * dropped stops at its next callback. Nobody has to wait for that, because its thread holds all that it uses.
 *
 * A thread costs more than a small search, so a `brief` call is first tried on the caller's thread. It starts
 * again in the usual way if its results overflow the channel. */
#include "handle.h"
#include "routine.h"
#include "types.h"

#include <unistd.h>

enum { STACK_BYTES = 8 << 20 };

typedef struct task {
    atomic_int holders; /* the Python object, and the thread while it runs */
    const routine *what;
    void *arguments;
    copy *copies;
    shared_index *shared;
    work own;
    rlcst_status status;
} task;

typedef struct call {
    PyObject ob_base;
    task *task;
    bool brief, ended, stopped;
    pid_t process; /* in which it started; 0 before that */
} call;

static void task_let_go(task *job) {
    if (--job->holders)
        return;
    rlcst_close(job->own.made);
    channel_destroy(&job->own.out);
    let_go(job->shared);
    free_copies(job->copies);
    free(job->arguments);
    free(job);
}

static void task_run(task *job) {
    job->status = job->what->run(&job->own, job->arguments);
    if (job->own.out.out_of_memory)
        job->status = work_fail(&job->own, RLCST_ERROR_MEMORY, "out of memory");
}

static void task_end(task *job) {
    let_go(job->shared);
    job->shared = NULL;
    channel_end(&job->own.out);
}

static void *task_thread(void *job) {
    task_run(job);
    task_end(job);
    task_let_go(job);
    return NULL;
}

/* False if the results did not fit. */
static bool task_try_here(task *job) {
    channel *out = &job->own.out;
    out->never_wait = true;
    task_run(job);
    if (!out->stopped || out->out_of_memory)
        return true;
    channel_destroy(out);
    channel_init(out);
    return false;
}

static void task_start(task *job, bool brief) {
    if (brief && task_try_here(job)) {
        task_end(job);
        return;
    }
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    job->holders++;
    if (pthread_create(&thread, &attributes, task_thread, job) != 0) {
        job->holders--;
        job->status = work_fail(&job->own, RLCST_ERROR_MEMORY, "cannot start a thread");
        task_end(job);
    }
    pthread_attr_destroy(&attributes);
}

static const routine *find_routine(const char *name) {
    const routine *tables[] = {index_routines,  search_routines, match_routines,
                               repeat_routines, genome_routines, plot_routines};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
        for (const routine *each = tables[i]; each->name; each++)
            if (strcmp(each->name, name) == 0)
                return each;
    PyErr_Format(PyExc_ValueError, "no routine is named %s", name);
    return NULL;
}

static bool task_prepare(task *job, PyObject *owner, PyObject *keywords) {
    const routine *what = job->what;
    if (!(job->arguments = malloc(what->size)))
        return PyErr_NoMemory();
    memcpy(job->arguments, what->defaults, what->size);
    if (!fill_fields(keywords, what->fields, job->arguments, &job->copies))
        return false;
    if (!what->takes_index)
        return true;
    if (Py_TYPE(owner) != handle_type)
        return PyErr_Format(PyExc_TypeError, "%s needs an index", what->name);
    if ((job->shared = hold((handle *)owner)))
        job->own.index = job->shared->index;
    return job->shared;
}

static PyObject *call_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    const char *name;
    PyObject *owner;
    int brief;
    const routine *what =
        PyArg_ParseTuple(arguments, "sOp", &name, &owner, &brief) ? find_routine(name) : NULL;
    if (!what)
        return NULL;
    task *job = calloc(1, sizeof *job);
    if (!job)
        return PyErr_NoMemory();
    atomic_init(&job->holders, 1);
    job->what = what;
    channel_init(&job->own.out);
    call *made = task_prepare(job, owner, keywords) ? (call *)PyType_GenericAlloc(type, 0) : NULL;
    if (!made) {
        task_let_go(job);
        return NULL;
    }
    made->task = job;
    made->brief = brief;
    return (PyObject *)made;
}

/* After a fork the thread is gone and may have held the lock, so the child leaves the task alone. */
static bool is_inherited(const call *self) {
    return self->process && self->process != getpid();
}

static PyObject *call_stop(call *self, PyObject *Py_UNUSED(nothing)) {
    if (self->process && !self->ended && !self->stopped && !is_inherited(self)) {
        PyThreadState *state = PyEval_SaveThread();
        channel_stop(&self->task->own.out);
        PyEval_RestoreThread(state);
    }
    self->stopped = true;
    return none();
}

static void call_dealloc(call *self) {
    Py_DECREF(call_stop(self, NULL));
    if (!is_inherited(self))
        task_let_go(self->task);
    free_object((PyObject *)self);
}

static PyObject *new_lane(const delivery *taken, lane which) {
    return PyBytes_FromStringAndSize(taken->lanes[which].start, (Py_ssize_t)taken->lanes[which].size);
}

/* Gives the five lanes, the progress or None, and whether the call has ended. Only one thread may take, which
 * the generator that owns the call sees to. */
static PyObject *call_take(call *self, PyObject *Py_UNUSED(nothing)) {
    if (is_inherited(self))
        return PyErr_Format(PyExc_RuntimeError, "an iterator that has started cannot go on after a fork");
    bool starts = !self->process;
    self->process = getpid();
    PyThreadState *state = PyEval_SaveThread();
    if (starts)
        task_start(self->task, self->brief);
    delivery taken = channel_take(&self->task->own.out);
    PyEval_RestoreThread(state);
    PyObject *progress =
        taken.stage[0] ? Py_BuildValue("NKK", new_name(taken.stage), taken.done, taken.total) : none();
    PyObject *result = Py_BuildValue("NNNNNNN", new_lane(&taken, LANE_ROWS), new_lane(&taken, LANE_ITEMS),
                                     new_lane(&taken, LANE_LETTERS), new_lane(&taken, LANE_SUMMARY),
                                     new_lane(&taken, LANE_WARNINGS), progress, PyBool_FromLong(taken.ended));
    self->ended = taken.ended;
    delivery_free(&taken);
    return result;
}

/* Once it has ended: raises its failure, or gives the handle of the index that it made, or None. */
static PyObject *call_outcome(call *self, PyObject *Py_UNUSED(nothing)) {
    task *job = self->task;
    if (!self->ended)
        return PyErr_Format(PyExc_RuntimeError, "the call has not ended");
    if (job->status != RLCST_OK)
        return raise_error(&job->own.error);
    rlcst_index *made = job->own.made;
    job->own.made = NULL;
    return made ? new_handle(made) : none();
}

static PyMethodDef methods[] = {{"take", AS_METHOD(call_take), METH_NOARGS, NULL},
                                {"stop", AS_METHOD(call_stop), METH_NOARGS, NULL},
                                {"outcome", AS_METHOD(call_outcome), METH_NOARGS, NULL},
                                {0}};

static PyType_Slot slots[] = {
    {Py_tp_new, call_new}, {Py_tp_dealloc, call_dealloc}, {Py_tp_methods, methods}, {0}};

PyType_Spec call_spec = {"rlcst._binding.Call", sizeof(call), 0,
                         Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE, slots};
