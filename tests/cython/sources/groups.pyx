# cython: language_level=3


def caught():
    try:
        raise KeyError
    except* KeyError as group:
        count = len(group.exceptions)
    return count
