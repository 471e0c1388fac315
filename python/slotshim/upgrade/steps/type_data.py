"""Moves the fields of each converted class's struct into type data.

The struct keeps its name and loses its body, so pointers to objects keep their types, and the
compiler rejects any access that this step could not follow.
"""

from __future__ import annotations

from dataclasses import dataclass

from slotshim.upgrade.context import Context, require_unused
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.parsing.items import Item
from slotshim.upgrade.parsing.source import Source
from slotshim.upgrade.parsing.syntax import Node
from slotshim.upgrade.parsing.tokens import Token
from slotshim.upgrade.steps.expression_types import Inference, Type

BY_HAND = "move its fields to type data by hand"
ACCESSOR = """

static SlotShim_Key {stem}_key;

static inline {stem}_Data *
{stem}_data(const {name} *self)
{{
    return SlotShim_SelfData((PyObject *)self, &{stem}_key);
}}"""
# These use the struct's name only for a cast.
ALLOCATORS = ("PyObject_New", "PyObject_NEW", "PyObject_GC_New")


@dataclass
class Struct:
    # As a declaration spells it: `Node` or `struct node`.
    name: str
    body: Node
    item: Item

    @property
    def stem(self) -> str:
        return self.name.split()[-1]

    @property
    def is_empty(self) -> bool:
        return len(self.body.children) == 1


def enclosing(node: Node, *kinds: str) -> Node | None:
    """The nearest node of these kinds, a few steps above a type's name."""
    for _ in range(5):
        node = node.up
        if node.kind in kinds:
            return node
    return None


def bind(changes: Changes, struct: Struct, size: Node) -> None:
    """Gives the class an extra size and a key, in the function that an earlier step wrote."""
    source = changes.source
    function = source.item(size.start) or struct.item
    last = function.node["body"].children[-1:]
    words = source.words(last[0]) if last else []
    if words[2:] != ["?", "0", ":", "-", "1", ";"]:
        raise Refusal(size.start, "its class is not made by a function from this command", BY_HAND)
    if struct.is_empty:
        # Any extra size would make pickle and copy refuse the instances.
        comma, after = source.tokens.between(size.end, function.end)[:2]
        is_commented = source.comments.between(size.end, after.start)
        has_directive = source.directives.between(size.end, after.start)
        changes.splice(size.start, comma.end if is_commented or has_directive else after.start, "")
        return
    key = f"&{struct.stem}_key"
    changes.replace(
        size,
        f"PySlot_SIZE(Py_tp_extra_basicsize, sizeof({struct.stem}_Data)),"
        f"{changes.gap(size)}PySlot_STATIC_DATA(Py_tp_token, {key})",
    )
    call = f"SlotShim_KeyBind({key}, (PyObject *){words[1]})"
    changes.replace(last[0], f"return {words[1]} ? {call} : -1;")


def make_relative(changes: Changes, struct: Struct, offset: Node) -> None:
    row = offset.up
    if row.kind != "initializer_list" or len(row.children) < 3 or row.children[2] is not offset:
        raise Refusal(offset.start, "this offset is not in a plain row of members", BY_HAND)
    changes.replace(offset["type"], f"{struct.stem}_Data")
    if len(row.children) == 3:
        changes.insert(offset.end, ", Py_RELATIVE_OFFSET")
    elif changes.source.is_null(row.children[3]):
        changes.replace(row.children[3], "Py_RELATIVE_OFFSET")
    else:
        changes.insert(row.children[3].end, " | Py_RELATIVE_OFFSET")


def rewrite_mentions(changes: Changes, struct: Struct, spellings: set[str]) -> None:
    source, sizes = changes.source, []
    for token in source.mentions(*spellings):
        node = source.node(token)
        # A variable may have the same name as a struct's tag.
        if token.text != struct.name and source.previous(token) != "struct":
            continue
        call = enclosing(node, "call_expression", "macro_type_specifier")
        callee = source.words(call)[0] if call else ""
        measure = enclosing(node, "sizeof_expression", "offsetof_expression")
        is_own = struct.item.start <= token.start < struct.item.end
        is_declaration = is_own or node.up.up.kind in ("type_definition", "root")
        if source.next(token) == "*" or callee in ALLOCATORS or is_declaration:
            continue
        slot = source.call_around(measure) if measure else None
        if measure and measure.kind == "offsetof_expression":
            make_relative(changes, struct, measure)
        elif slot and source.words(slot)[:3] == ["PySlot_SIZE", "(", "Py_tp_basicsize"]:
            sizes.append(slot)
        else:
            raise Refusal(token.start, "it is embedded, copied or measured here", BY_HAND)
    if len(sizes) != 1:
        why = "it is not the struct of exactly one converted class"
        raise Refusal(struct.item.start, why, BY_HAND)
    bind(changes, struct, sizes[0])


def rewrite_definition(changes: Changes, struct: Struct, head: Token) -> None:
    source, item, body = changes.source, struct.item, struct.body
    specifier = body.up
    tag = source.of(specifier["name"]) or struct.stem
    is_typedef = item.node.kind == "type_definition"
    if item.root.faulty or source.words(item)[-3 if is_typedef else -2] != "}":
        raise Refusal(item.start, "its definition is not a plain one", BY_HAND)
    opaque = f"typedef struct {tag} {struct.name};" if is_typedef else f"struct {tag};"
    if struct.is_empty:
        changes.replace(item, opaque)
        return
    changes.splice(item.start, body.start, f"{opaque}\n\ntypedef struct ")
    changes.remove(head)
    accessor = changes.styled(ACCESSOR).format(stem=struct.stem, name=struct.name)
    changes.splice(body.end, item.end, f" {struct.stem}_Data;{accessor}")


def move(changes: Changes, struct: Struct, head: Token, context: Context) -> None:
    source, stem = changes.source, struct.stem
    if head.text != "PyObject_HEAD":
        raise Refusal(
            head.start, "abi3t has no objects of variable size", "allocate the items apart"
        )
    spellings = {stem, source.of(struct.body.up["name"]) or stem}
    for name in spellings:
        context.require_private(name, struct.item, is_static=True)
    require_unused(source, head.start, f"{stem}_Data", f"{stem}_data", f"{stem}_key")
    rewrite_mentions(changes, struct, spellings)
    rewrite_definition(changes, struct, head)


def rewrite_accesses(changes: Changes, inference: Inference, moved: dict[str, Struct]) -> None:
    """Also lists what is left of an earlier run, whose structs now end in _Data."""
    source = changes.source
    earlier = [n for n in inference.fields if f"{n[: -len('_Data')]}_data" in source.definitions]
    owners = {field: name for name in earlier for field in inference.fields[name]}
    for item in source.items:
        types = inference.of_item(item)
        for node in types:
            if node.kind != "field_expression":
                continue
            pointer, field = node["argument"], source.of(node["field"])
            kind = types[pointer]
            if kind and kind.name in moved and kind == Type(kind.name, 1):
                name = f"{moved[kind.name].stem}_data"
                if pointer.kind == "parenthesized_expression":
                    changes.wrap(pointer, pointer, name, "")
                else:
                    changes.wrap(pointer, pointer, f"{name}(", ")")
            elif not kind and field in owners and node["operator"].kind == "->":
                mend = f"if it is an object, go through {owners[field][: -len('_Data')]}_data"
                changes.note(
                    node.start, f"->{field} stays", "its pointer's type is not known", mend
                )


def find_structs(source: Source, inference: Inference) -> dict[Token, Struct]:
    found = {}
    for name, specifier in inference.structs.items():
        body, item = specifier["body"], source.item(specifier.start)
        head = source.tokens.after(body.start + 1)
        if item and head and head.text in ("PyObject_HEAD", "PyObject_VAR_HEAD"):
            found[head] = Struct(name, body, item)
    return found


def whole_uses(source: Source, inference: Inference) -> dict[str, int]:
    """Where each struct is used in a way that needs its layout, other than through `->field`."""
    found = {}
    for item in source.items:
        types = inference.of_item(item)
        for node, kind in types.items():
            is_value = node.kind in ("pointer_expression", "subscript_expression")
            is_header = node.role == "argument" and source.of(node.up["field"]) == "ob_base"
            is_moved = node.role == "left" and node.up["operator"].kind in ("+", "-")
            if kind and (kind.pointers, True) in ((0, is_value), (1, is_header or is_moved)):
                found[kind.name] = node.start
    return found


def run(changes: Changes, context: Context) -> None:
    source = changes.source
    inference, moved = Inference(source), {}
    whole = whole_uses(source, inference)
    for head, struct in find_structs(source, inference).items():
        draft = Changes(source)
        try:
            if struct.name in whole:
                why = "this needs the whole struct, or its header"
                raise Refusal(whole[struct.name], why, "use `->field`, or cast to PyObject *")
            move(draft, struct, head, context)
            changes.edits += draft.edits
            moved[struct.name] = struct
        except Refusal as refusal:
            changes.refuse(f"{struct.name} keeps its object header", refusal)
    rewrite_accesses(changes, inference, moved)
