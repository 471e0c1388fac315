/* A host whose threads make the library's first call together, without the GIL.
 *
 * That call asks for the interpreter's version. The linker's --wrap=Py_GetVersion sends it to a
 * gate here, so that the threads are certain to be inside at once. Each round is a new process.
 */
#include "customslots.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/wait.h>

#include "host.h"

enum { THREADS = 4, ROUNDS = 25 };

static atomic_int arrived, is_open;
static PyObject *extensible, *ordinary;

const char *__real_Py_GetVersion(void);

const char *
__wrap_Py_GetVersion(void)
{
    arrived++;
    while (!is_open) {
        sched_yield();
    }
    return __real_Py_GetVersion();
}

/* The header's inline reader, which does not call the library, gives the right answers. */
static void *
read_tables(void *unused)
{
    REQUIRE(slotshim_custom_slots_of(extensible) == slotshim_custom_slots(extensible));
    REQUIRE(slotshim_custom_slots_of(ordinary) == NULL);
    return unused;
}

static void
in_a_child(void (*run)(void))
{
    int status;
    pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) {
        WATCHDOG();
        run();
        _exit(0);
    }
    REQUIRE(waitpid(child, &status, 0) == child && status == 0);
}

static void
race(void (*while_inside)(void))
{
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        REQUIRE(pthread_create(threads + i, NULL, read_tables, NULL) == 0);
    }
    while (arrived < THREADS) {
        sched_yield();
    }
    if (while_inside) {
        in_a_child(while_inside);
    }
    is_open = 1;
    for (int i = 0; i < THREADS; i++) {
        REQUIRE(pthread_join(threads[i], NULL) == 0);
    }
}

static void
read_alone(void)
{
    is_open = 1;
    read_tables(NULL);
}

static void
race_plainly(void)
{
    race(NULL);
}

static void
race_and_fork(void)
{
    race(read_alone);
}

static void
rounds(void (*round)(void))
{
    Py_Initialize();
    /* This extension has its own copy of the library, so ours stays unused. */
    PyObject *tenant = PyImport_ImportModule("tenant");
    REQUIRE(tenant);
    extensible = PyObject_CallMethod(tenant, "Thing", NULL);
    ordinary = tenant;
    REQUIRE(extensible && PyCustomSlots_Count(extensible) == 1 && arrived == 0);
    PyThreadState *state = PyEval_SaveThread();
    for (int i = 0; i < ROUNDS; i++) {
        in_a_child(round);
    }
    PyEval_RestoreThread(state);
    Py_DECREF(extensible);
    Py_DECREF(tenant);
    REQUIRE(Py_FinalizeEx() == 0);
}

static void
from_several_threads(void)
{
    rounds(race_plainly);
}

/* The child inherits first calls whose threads it does not have. */
static void
across_a_fork(void)
{
    rounds(race_and_fork);
}

int
host_main(const char *part)
{
    static const Part parts[] = {PART(from_several_threads), PART(across_a_fork), {0}};
    return run_part(parts, part);
}
