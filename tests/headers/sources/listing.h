/* Turns each line of an interface list into a check, inside a function, in C or C++. */
#include <stddef.h>

#ifdef __cplusplus
#  define HOLDS(condition) static_assert(condition, #condition);
#else
#  define HOLDS(condition) _Static_assert(condition, #condition);
#endif

#define WORD sizeof(void *)

#define CONSTANT(name, value) HOLDS((name) == (value))
#define SIZE(name, bytes) HOLDS(sizeof(name) == (bytes))
#define FIELD(name, field, type, offset)    \
    HOLDS(offsetof(name, field) == (offset)) \
    { static name whole; type *part = &whole.field; (void)part; }
#define FUNCTION(result, name, ...) \
    { result (*volatile address)(__VA_ARGS__) = &name; (void)address; }
#define FUNCTION_TYPE(result, name, ...) \
    { result (*pointer)(__VA_ARGS__) = (name)NULL; (void)pointer; }
#define VALUE(type, expression) \
    { type volatile value = expression; (void)value; }
#define POINTER(name) VALUE(name *, NULL)
