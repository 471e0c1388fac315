/* Reading and making a str, and the properties of characters. */

/* Only CPython's own macros, in the full API before 3.12, need a legacy str to be made ready. */
static PyObject *
as_text(PyObject *text)
{
#ifndef Py_LIMITED_API
    (void)PyUnicode_READY(text);
#endif
    return text;
}
#define TEXT(index) as_text(O(index))

/* Every character and the final NUL, read one by one and from the storage. */
static PyObject *
characters_of(PyObject *text, int from_storage)
{
    const int kind = from_storage ? PyUnicode_KIND(text) : 0;
    const void *data = from_storage ? PyUnicode_DATA(text) : NULL;
    PyObject *list = PyList_New(PyUnicode_GET_LENGTH(text) + 1);
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(list); i++) {
        const Py_UCS4 character = data ? PyUnicode_READ(kind, data, i)
                                       : PyUnicode_READ_CHAR(text, i);
        PyList_SET_ITEM(list, i, number(character));
    }
    return list;
}

static Py_UCS4
first_character(PyObject *text, int kind)
{
    return kind == PyUnicode_1BYTE_KIND   ? PyUnicode_1BYTE_DATA(text)[0]
           : kind == PyUnicode_2BYTE_KIND ? PyUnicode_2BYTE_DATA(text)[0]
                                          : PyUnicode_4BYTE_DATA(text)[0];
}

/* The str backwards, and what the new one said of itself before it was filled. */
static PyObject *
backwards(PyObject *text)
{
    const Py_ssize_t length = PyUnicode_GET_LENGTH(text);
    PyObject *made = PyUnicode_New(length, PyUnicode_MAX_CHAR_VALUE(text));
    PyObject *facts =
        pair(number(PyUnicode_IS_ASCII(made)), number(PyUnicode_MAX_CHAR_VALUE(made)));
    for (Py_ssize_t i = 0; i < length; i++) {
        const Py_UCS4 character = PyUnicode_READ_CHAR(text, length - 1 - i);
        PyUnicode_WRITE(PyUnicode_KIND(made), PyUnicode_DATA(made), i, character);
    }
    return pair(made, facts);
}

/* Fills a new str, and copies the start of another over it. */
static PyObject *
overwritten(Py_ssize_t size, Py_UCS4 widest, PyObject *source)
{
    PyObject *made = PyUnicode_New(size, widest);
    if (!made) {
        return NULL;
    }
    const Py_ssize_t filled = PyUnicode_Fill(made, 0, size, size ? widest : 0);
    const Py_ssize_t copied = PyUnicode_CopyCharacters(made, 0, source, 0, 1);
    return pair(made, pair(number(filled), number(copied)));
}

/* The first `size` of some numbers, as characters of that kind. */
static PyObject *
from_kind_and_data(int kind, PyObject *numbers, Py_ssize_t size)
{
    Py_UCS4 data[8];
    const int stored_kind = kind == 1 || kind == 2 ? kind : PyUnicode_4BYTE_KIND;
    for (Py_ssize_t i = 0; i < PyList_Size(numbers); i++) {
        const Py_UCS4 mask = kind == 1 ? 0xFF : kind == 2 ? 0xFFFF : 0x1FFFFF;
        PyUnicode_WRITE(stored_kind, data, i, PyLong_AsLong(PyList_GetItem(numbers, i)) & mask);
    }
    return PyUnicode_FromKindAndData(kind, data, size);
}

/* A sum over a range of `c`, which any one wrong answer changes. */
#define CHECKSUM(name, first, last, answer)      \
    static PyObject *name(void)                  \
    {                                            \
        uint32_t sum = 0;                        \
        for (long c = first; c <= last; c++) {   \
            sum = sum * 31 + (uint32_t)(answer); \
        }                                        \
        return number(sum);                      \
    }
#define OF_BYTES(name) CHECKSUM(checksum_of_##name, -128, 255, name(c))
#define OF_CHARACTERS(name, first, last) \
    CHECKSUM(checksum_of_##name, first, last, name((Py_UCS4)c))

OF_BYTES(Py_ISALPHA)
OF_BYTES(Py_ISALNUM)
OF_BYTES(Py_ISDIGIT)
OF_BYTES(Py_ISXDIGIT)
OF_BYTES(Py_ISLOWER)
OF_BYTES(Py_ISUPPER)
OF_BYTES(Py_ISSPACE)
OF_BYTES(Py_TOLOWER)
OF_BYTES(Py_TOUPPER)
OF_CHARACTERS(Py_UNICODE_ISSPACE, 0, 0x110000)
OF_CHARACTERS(Py_UNICODE_ISLINEBREAK, 0, 0x110000)
OF_CHARACTERS(Py_UNICODE_IS_SURROGATE, 0, 0x110000)
OF_CHARACTERS(Py_UNICODE_IS_HIGH_SURROGATE, 0, 0x110000)
OF_CHARACTERS(Py_UNICODE_IS_LOW_SURROGATE, 0, 0x110000)
OF_CHARACTERS(Py_UNICODE_HIGH_SURROGATE, 0x10000, 0x10FFFF)
OF_CHARACTERS(Py_UNICODE_LOW_SURROGATE, 0x10000, 0x10FFFF)

SUBJECT(Py_ISALPHA, checksum_of_Py_ISALPHA())
SUBJECT(Py_ISALNUM, checksum_of_Py_ISALNUM())
SUBJECT(Py_ISDIGIT, checksum_of_Py_ISDIGIT())
SUBJECT(Py_ISXDIGIT, checksum_of_Py_ISXDIGIT())
SUBJECT(Py_ISLOWER, checksum_of_Py_ISLOWER())
SUBJECT(Py_ISUPPER, checksum_of_Py_ISUPPER())
SUBJECT(Py_ISSPACE, checksum_of_Py_ISSPACE())
SUBJECT(Py_TOLOWER, checksum_of_Py_TOLOWER())
SUBJECT(Py_TOUPPER, checksum_of_Py_TOUPPER())
SUBJECT(Py_UNICODE_ISSPACE, checksum_of_Py_UNICODE_ISSPACE())
SUBJECT(Py_UNICODE_ISLINEBREAK, checksum_of_Py_UNICODE_ISLINEBREAK())
SUBJECT(Py_UNICODE_IS_SURROGATE, checksum_of_Py_UNICODE_IS_SURROGATE())
SUBJECT(Py_UNICODE_IS_HIGH_SURROGATE, checksum_of_Py_UNICODE_IS_HIGH_SURROGATE())
SUBJECT(Py_UNICODE_IS_LOW_SURROGATE, checksum_of_Py_UNICODE_IS_LOW_SURROGATE())
SUBJECT(Py_UNICODE_HIGH_SURROGATE, checksum_of_Py_UNICODE_HIGH_SURROGATE())
SUBJECT(Py_UNICODE_LOW_SURROGATE, checksum_of_Py_UNICODE_LOW_SURROGATE())
SUBJECT(Py_UNICODE_JOIN_SURROGATES,
        number(Py_UNICODE_JOIN_SURROGATES((Py_UCS4)N(0), (Py_UCS4)N(1))))
SUBJECT(Py_UNICODE_ISALPHA, number(Py_UNICODE_ISALPHA((Py_UCS4)N(0))))
SUBJECT(Py_UNICODE_ISALNUM, number(Py_UNICODE_ISALNUM((Py_UCS4)N(0))))
SUBJECT(Py_UNICODE_ISDECIMAL, number(Py_UNICODE_ISDECIMAL((Py_UCS4)N(0))))
SUBJECT(Py_UNICODE_ISDIGIT, number(Py_UNICODE_ISDIGIT((Py_UCS4)N(0))))
SUBJECT(Py_UNICODE_ISNUMERIC, number(Py_UNICODE_ISNUMERIC((Py_UCS4)N(0))))
SUBJECT(Py_UNICODE_ISLOWER, number(Py_UNICODE_ISLOWER((Py_UCS4)N(0))))
SUBJECT(Py_UNICODE_ISUPPER, number(Py_UNICODE_ISUPPER((Py_UCS4)N(0))))
SUBJECT(Py_UNICODE_ISPRINTABLE, number(Py_UNICODE_ISPRINTABLE((Py_UCS4)N(0))))
SUBJECT(Py_UNICODE_TOLOWER, number(Py_UNICODE_TOLOWER((Py_UCS4)N(0))))
SUBJECT(Py_UNICODE_TOUPPER, number(Py_UNICODE_TOUPPER((Py_UCS4)N(0))))
SUBJECT(Py_UNICODE_TODECIMAL, number(Py_UNICODE_TODECIMAL((Py_UCS4)N(0))))

SUBJECT(PyUnicode_GET_LENGTH, number(PyUnicode_GET_LENGTH(TEXT(0))))
SUBJECT(PyUnicode_IS_ASCII, number(PyUnicode_IS_ASCII(TEXT(0))))
SUBJECT(PyUnicode_IS_COMPACT_ASCII, number(PyUnicode_IS_COMPACT_ASCII(TEXT(0))))
SUBJECT(PyUnicode_MAX_CHAR_VALUE, number(PyUnicode_MAX_CHAR_VALUE(TEXT(0))))
SUBJECT(PyUnicode_KIND, number(PyUnicode_KIND(TEXT(0))))
SUBJECT(PyUnicode_IS_READY, number(PyUnicode_IS_READY(TEXT(0))))
SUBJECT(PyUnicode_READY, number(PyUnicode_READY(O(0))))
SUBJECT(PyUnicode_READ_CHAR,
        N(1) ? characters_of(TEXT(0), 0) : number(PyUnicode_READ_CHAR(TEXT(0), 0)))
SUBJECT(PyUnicode_READ, characters_of(TEXT(0), 1))
SUBJECT(PyUnicode_DATA, number(first_character(TEXT(0), (int)N(1))))
SUBJECT(PyUnicode_WRITE, backwards(TEXT(0)))
SUBJECT(PyUnicode_New, overwritten(AT(0), (Py_UCS4)N(1), O(2)))
SUBJECT(PyUnicode_FromKindAndData, from_kind_and_data((int)N(0), O(1), AT(2)))
