"""The fields of CPython's structs, in order, and the C type of each that holds a function."""

from __future__ import annotations


def table(prefix: str, fields: str) -> dict[str, str]:
    """Reads words of the form `name` or `name:type`."""
    pairs = (word.partition(":") for word in fields.split())
    return {prefix + name: kind for name, _, kind in pairs}


def binary(names: str) -> str:
    return " ".join(f"{name}:binaryfunc" for name in names.split())


TYPE = table(
    "tp_",
    """name basicsize itemsize dealloc:destructor vectorcall_offset getattr:getattrfunc
    setattr:setattrfunc as_async repr:reprfunc as_number as_sequence as_mapping hash:hashfunc
    call:ternaryfunc str:reprfunc getattro:getattrofunc setattro:setattrofunc as_buffer flags doc
    traverse:traverseproc clear:inquiry richcompare:richcmpfunc weaklistoffset iter:getiterfunc
    iternext:iternextfunc methods members getset base dict descr_get:descrgetfunc
    descr_set:descrsetfunc dictoffset init:initproc alloc:allocfunc new:newfunc free:freefunc
    is_gc:inquiry bases mro cache subclasses weaklist del:destructor version_tag
    finalize:destructor vectorcall:vectorcallfunc""",
)
NUMBER = table(
    "nb_",
    f"""{binary("add subtract multiply remainder divmod")} power:ternaryfunc negative:unaryfunc
    positive:unaryfunc absolute:unaryfunc bool:inquiry invert:unaryfunc
    {binary("lshift rshift and xor or")} int:unaryfunc reserved float:unaryfunc
    {binary("inplace_add inplace_subtract inplace_multiply inplace_remainder")}
    inplace_power:ternaryfunc
    {binary("inplace_lshift inplace_rshift inplace_and inplace_xor inplace_or")}
    {binary("floor_divide true_divide inplace_floor_divide inplace_true_divide")} index:unaryfunc
    {binary("matrix_multiply inplace_matrix_multiply")}""",
)
SEQUENCE = table(
    "sq_",
    """length:lenfunc concat:binaryfunc repeat:ssizeargfunc item:ssizeargfunc slice
    ass_item:ssizeobjargproc ass_slice contains:objobjproc inplace_concat:binaryfunc
    inplace_repeat:ssizeargfunc""",
)
MAPPING = table("mp_", "length:lenfunc subscript:binaryfunc ass_subscript:objobjargproc")
ASYNC = table("am_", "await:unaryfunc aiter:unaryfunc anext:unaryfunc send:sendfunc")
BUFFER = table("bf_", "getbuffer:getbufferproc releasebuffer:releasebufferproc")
MODULE = table("m_", "base name doc size methods slots traverse clear free")

# The fields of a class that point to another struct.
TABLES = {
    "tp_as_async": ASYNC,
    "tp_as_number": NUMBER,
    "tp_as_sequence": SEQUENCE,
    "tp_as_mapping": MAPPING,
    "tp_as_buffer": BUFFER,
}
FUNCTIONS = {
    name: kind for struct in (TYPE, *TABLES.values()) for name, kind in struct.items() if kind
}
# The fields that a heap class declares as members.
OFFSETS = {
    "tp_weaklistoffset": "__weaklistoffset__",
    "tp_dictoffset": "__dictoffset__",
}
