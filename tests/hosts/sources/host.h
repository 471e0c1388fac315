/* What the embedding programs share. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REQUIRE(condition) \
    ((condition)           \
         ? (void)0         \
         : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))

/* Ends a process that has deadlocked. */
#define WATCHDOG() alarm(300)

typedef struct { const char *name; void (*run)(void); } Part;
#define PART(function) {#function, function}

static inline int
run_part(const Part *parts, const char *name)
{
    while (parts->name && strcmp(parts->name, name) != 0) {
        parts++;
    }
    REQUIRE(parts->name);
    WATCHDOG();
    parts->run();
    return 0;
}

int host_main(const char *part);
