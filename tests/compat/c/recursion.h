/* Goes down that many levels, or until it is refused, and comes back up. Each level takes enough of
 * the stack for the versions that measure the stack and not the depth. */
static int
descend(long long levels)
{
    volatile char room[256] = {0};
    if (levels == 0) {
        return 0;
    }
    if (Py_EnterRecursiveCall(" in a test")) {
        return -1;
    }
    const int status = descend(levels - 1);
    Py_LeaveRecursiveCall();
    return status + room[0];
}

SUBJECT(Py_EnterRecursiveCall, number(descend(N(0))))
