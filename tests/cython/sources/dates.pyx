# cython: language_level=3, freethreading_compatible=True

from cpython.datetime cimport date, date_new, import_datetime

import_datetime()


def new_year(date day):
    return date_new(day.year + 1, 1, 1)
