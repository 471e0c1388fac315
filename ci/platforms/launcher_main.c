/* Makes a program that holds CPython run as `python` does, in place of its own main().
 *
 * Start-up code hands main() to the C library's __libc_start_main. A library that is loaded ahead
 * of the C library gets that call first, and passes it on with another function.
 */
#define _GNU_SOURCE
#include <dlfcn.h>

typedef int Main(int count, char **arguments);
typedef int Start(Main *main, int count, char **arguments, void *init, void *fini,
                  void *loader_fini, void *stack_end);

Main Py_BytesMain;

int
__libc_start_main(Main *main, int count, char **arguments, void *init, void *fini,
                  void *loader_fini, void *stack_end)
{
    Start *start = (Start *)dlsym(RTLD_NEXT, "__libc_start_main");
    (void)main;
    return start(Py_BytesMain, count, arguments, init, fini, loader_fini, stack_end);
}
