/* Usage: launcher PLUGIN PART. The host is a plugin, and its libpython is not global. */
#define _GNU_SOURCE
#include <dlfcn.h>

#include "host.h"

int
main(int count, char **arguments)
{
    REQUIRE(count == 3);
    void *plugin = dlopen(arguments[1], RTLD_NOW | RTLD_LOCAL);
    if (!plugin) {
        fprintf(stderr, "%s\n", dlerror());
        return 1;
    }
    REQUIRE(dlsym(plugin, "Py_Initialize") && !dlsym(RTLD_DEFAULT, "Py_Initialize"));
    int (*run)(const char *) = dlsym(plugin, "host_main");
    REQUIRE(run);
    return run(arguments[2]);
}
