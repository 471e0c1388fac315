import garden

HEAP_TYPE = 1 << 9


class Weed(garden.Plant):
    pass


assert [cls.__name__ for cls in garden.Seed.__mro__] == ["Seed", "Odd", "Plant", "object"]
assert type(garden.Tree).__name__ == "Kind"
assert not (garden.Plant.__flags__ | garden.Tree.__flags__) & HEAP_TYPE
assert garden.Tree.is_green is True
assert repr(Weed([1])) == "<Weed [1]>"
assert [-garden.Plant(label) for label in (2, "a", object())] == [-2, "no slot", "no table"]
assert garden.spare_bytes(garden.Seed(0)) == 1
tree = garden.Tree("oak")
assert tree.label == "oak"
assert [tree.grow(), tree.grow()][1] == ("garden.Tree", 2, "<garden.Tree 'oak'>")
print("passed")
