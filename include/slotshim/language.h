/* Macros that hide the differences between C, C++ and their compilers. */
#ifndef SLOTSHIM_LANGUAGE_H
#define SLOTSHIM_LANGUAGE_H

#define SLOTSHIM_PASTE(a, b) SLOTSHIM_PASTE_(a, b)
#define SLOTSHIM_PASTE_(a, b) a##b

#if defined(__cplusplus) && __cplusplus >= 201103L
#  define SLOTSHIM_NULL nullptr
#  define SLOTSHIM_ANY(T) T &&
#else
#  define SLOTSHIM_NULL NULL
#  define SLOTSHIM_ANY(T) T *
#endif

/* SLOTSHIM_CAST is a C cast, written in C++ so that it avoids -Wold-style-cast. SLOTSHIM_POINTER
 * makes a `void *`, even from a const pointer. Between SLOTSHIM_BEGIN_C and SLOTSHIM_END_C, g++
 * also accepts the casts in Python.h's macros. */
#ifdef __cplusplus
extern "C++" {
template <typename T> struct slotshim_cast { typedef T to; };
}
#  define SLOTSHIM_CAST(type, value) (slotshim_cast<type>::to(value))
#  define SLOTSHIM_POINTER(value) const_cast<void *>(SLOTSHIM_CAST(const void *, value))
#  define SLOTSHIM_BEGIN_C extern "C" {
#  define SLOTSHIM_END_C }
#else
#  define SLOTSHIM_CAST(type, value) ((type)(value))
#  ifdef __GNUC__
#    define SLOTSHIM_POINTER(value) (__extension__(void *)(uintptr_t)(const void *)(value))
#  else
#    define SLOTSHIM_POINTER(value) ((void *)(value))
#  endif
#  define SLOTSHIM_BEGIN_C
#  define SLOTSHIM_END_C
#endif

/* In C++, defines <name>_of, which casts its first argument and calls `name`. A macro would split
 * that argument at the commas of a template argument list. */
#define SLOTSHIM_OVERLOAD(result, name, first, second)                                  \
    extern "C++" {                                                                      \
    static inline result name##_of(first *obj, second x) { return name(obj, x); }       \
    template <typename T> static inline result name##_of(SLOTSHIM_ANY(T) obj, second x) \
    {                                                                                   \
        return name(SLOTSHIM_CAST(first *, obj), x);                                    \
    }                                                                                   \
    }

/* A pointer to what is `offset` bytes into an object. */
#define SLOTSHIM_FIELD(type, object, offset) \
    SLOTSHIM_CAST(type *, SLOTSHIM_CAST(void *, SLOTSHIM_CAST(char *, object) + (offset)))

/* SLOTSHIM_MAY_ALIAS marks a type that is used to access memory which has another type in
 * Python.h. */
#ifdef __GNUC__
#  define SLOTSHIM_LIKELY(condition) __builtin_expect(!!(condition), 1)
#  define SLOTSHIM_MAY_ALIAS __attribute__((__may_alias__))
#else
#  define SLOTSHIM_LIKELY(condition) (condition)
#  define SLOTSHIM_MAY_ALIAS
#endif

/* Marks a function that never calls back into this translation unit. gcc can then keep static
 * variables in registers across a call. */
#if defined(__GNUC__) && !defined(__clang__)
#  define SLOTSHIM_LEAF __attribute__((__leaf__))
#else
#  define SLOTSHIM_LEAF
#endif

/* Starts a function that runs when the binary is loaded. On ELF systems, that is before the
 * program's own constructors. Microsoft's linker keeps the function of just one translation unit.
 * With an unknown compiler, it never runs. */
#if defined(_MSC_VER)
#  ifdef _M_IX86
#    define SLOTSHIM_KEEP(name) __pragma(comment(linker, "/include:_" #name))
#  else
#    define SLOTSHIM_KEEP(name) __pragma(comment(linker, "/include:" #name))
#  endif
#  define SLOTSHIM_AT_LOAD(name)                                                                \
      static void name(void);                                                                   \
      __pragma(section(".CRT$XCT", read)) SLOTSHIM_KEEP(name##_entry)                           \
      __declspec(allocate(".CRT$XCT")) __declspec(selectany) void (*name##_entry)(void) = name; \
      static void name(void)
#elif defined(__GNUC__) && defined(__ELF__)
#  define SLOTSHIM_AT_LOAD(name) __attribute__((__constructor__(101))) static void name(void)
#elif defined(__GNUC__)
#  define SLOTSHIM_AT_LOAD(name) __attribute__((__constructor__)) static void name(void)
#else
#  define SLOTSHIM_AT_LOAD(name) static inline void name(void)
#endif

/* Expanding this is a compile error. Compilers without the pragma quote the message as code. */
#ifdef __GNUC__
#  define SLOTSHIM_FORBIDDEN(message) SLOTSHIM_PRAGMA(GCC error message)
#else
#  define SLOTSHIM_FORBIDDEN(message) slotshim_error message
#endif

/* Marks a definition that is only inlined, and emits no symbol. In C, a later one may replace
 * it. */
#ifdef __GNUC__
#  define SLOTSHIM_DEFAULT extern __inline__ __attribute__((__gnu_inline__, __always_inline__))
#endif

/* With gcc and clang, expanding one macro can restore the saved definition of another. These
 * headers use that to react to a header that is included later. Restoring twice is harmless. */
#ifdef __GNUC__
#  define SLOTSHIM_PRAGMA(text) _Pragma(#text)
#  define SLOTSHIM_SAVE(name) SLOTSHIM_PRAGMA(push_macro(name))
#  define SLOTSHIM_RESTORE(name) SLOTSHIM_PRAGMA(pop_macro(name)) SLOTSHIM_SAVE(name)
#endif

#endif
