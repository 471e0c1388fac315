/* glibc includes this with -m32. It lists the functions that are absent, and nothing is linked. */
