/* ASCII character classes, and the Unicode properties that need no database. */
#ifndef SLOTSHIM_FULL_CHARACTERS_H
#define SLOTSHIM_FULL_CHARACTERS_H

#include "types.h"

SLOTSHIM_BEGIN_C

static inline int
slotshim_is_between(Py_UCS4 character, Py_UCS4 first, Py_UCS4 last)
{
    return character - first <= last - first;
}

/* The classes of a byte, as CPython's bits: lower, upper, digit, space and hexadecimal digit. */
static inline unsigned int
slotshim_ascii_classes(unsigned char byte)
{
    const int is_digit = slotshim_is_between(byte, '0', '9');
    return (slotshim_is_between(byte, 'a', 'z') ? 1u : 0u)
           | (slotshim_is_between(byte, 'A', 'Z') ? 2u : 0u) | (is_digit ? 4u : 0u)
           | (byte == ' ' || slotshim_is_between(byte, '\t', '\r') ? 8u : 0u)
           | (is_digit || slotshim_is_between(byte | 0x20u, 'a', 'f') ? 16u : 0u);
}

/* Changes the case of a letter whose alphabet starts with `first`. */
static inline unsigned char
slotshim_other_case(unsigned char byte, Py_UCS4 first)
{
    return slotshim_is_between(byte, first, first + 25) ? SLOTSHIM_CAST(unsigned char, byte ^ 0x20)
                                                        : byte;
}

static inline int
slotshim_Py_UNICODE_ISLINEBREAK(Py_UCS4 character)
{
    return slotshim_is_between(character, '\n', '\r') || slotshim_is_between(character, 0x1C, 0x1E)
           || character == 0x85 || slotshim_is_between(character, 0x2028, 0x2029);
}

static inline int
slotshim_Py_UNICODE_ISSPACE(Py_UCS4 character)
{
    if (character < 0x80) {
        return slotshim_is_between(character, '\t', '\r')
               || slotshim_is_between(character, 0x1C, ' ');
    }
    return slotshim_Py_UNICODE_ISLINEBREAK(character) || character == 0xA0 || character == 0x1680
           || slotshim_is_between(character, 0x2000, 0x200A) || character == 0x202F
           || character == 0x205F || character == 0x3000;
}

static inline int
slotshim_Py_UNICODE_ISALNUM(Py_UCS4 character)
{
    return slotshim_Py_UNICODE_ISALPHA(character) || slotshim_Py_UNICODE_ISNUMERIC(character);
}

static inline int
slotshim_Py_UNICODE_IS_SURROGATE(Py_UCS4 character)
{
    return slotshim_is_between(character, 0xD800, 0xDFFF);
}

static inline int
slotshim_Py_UNICODE_IS_HIGH_SURROGATE(Py_UCS4 character)
{
    return slotshim_is_between(character, 0xD800, 0xDBFF);
}

static inline int
slotshim_Py_UNICODE_IS_LOW_SURROGATE(Py_UCS4 character)
{
    return slotshim_is_between(character, 0xDC00, 0xDFFF);
}

static inline Py_UCS4
slotshim_Py_UNICODE_HIGH_SURROGATE(Py_UCS4 character)
{
    return 0xD800 + (character - 0x10000) / 0x400;
}

static inline Py_UCS4
slotshim_Py_UNICODE_LOW_SURROGATE(Py_UCS4 character)
{
    return 0xDC00 + character % 0x400;
}

static inline Py_UCS4
slotshim_Py_UNICODE_JOIN_SURROGATES(Py_UCS4 high, Py_UCS4 low)
{
    return 0x10000 + high % 0x400 * 0x400 + low % 0x400;
}

SLOTSHIM_END_C

#define SLOTSHIM_ASCII_CLASSES(byte, bits) (slotshim_ascii_classes(Py_CHARMASK(byte)) & (bits))
#define Py_ISLOWER(byte) SLOTSHIM_ASCII_CLASSES(byte, 1)
#define Py_ISUPPER(byte) SLOTSHIM_ASCII_CLASSES(byte, 2)
#define Py_ISALPHA(byte) SLOTSHIM_ASCII_CLASSES(byte, 1 | 2)
#define Py_ISDIGIT(byte) SLOTSHIM_ASCII_CLASSES(byte, 4)
#define Py_ISALNUM(byte) SLOTSHIM_ASCII_CLASSES(byte, 1 | 2 | 4)
#define Py_ISSPACE(byte) SLOTSHIM_ASCII_CLASSES(byte, 8)
#define Py_ISXDIGIT(byte) SLOTSHIM_ASCII_CLASSES(byte, 16)
#define Py_TOLOWER(byte) slotshim_other_case(Py_CHARMASK(byte), 'A')
#define Py_TOUPPER(byte) slotshim_other_case(Py_CHARMASK(byte), 'a')

#endif
