"""The guard against deep recursion in C."""

from cases import compare


def repeatedly(call, levels):
    """A level that is not given back, or an overflow that is not forgotten, shows in a repeat."""
    return [call(levels) for _ in range(3)]


# No version allows the last of these.
compare(
    "Py_EnterRecursiveCall",
    ["0", "1", "400", "10**9"],
    through=repeatedly,
    also=["Py_LeaveRecursiveCall"],
)
