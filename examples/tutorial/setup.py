import slotshim
from setuptools import Extension, setup

units = Extension(
    "units",
    ["units.c"],
    include_dirs=[slotshim.get_include()],
    extra_objects=[slotshim.get_static_library()],
    extra_link_args=slotshim.get_link_args(),
    define_macros=[("SLOTSHIM_TARGET_ABI3T", "0x03080000")],
)
setup(ext_modules=[units])
