import slotshim
from setuptools import Extension, setup

measure = Extension(
    "measure",
    ["measure.pyx"],
    include_dirs=[slotshim.get_include()],
    extra_objects=[slotshim.get_static_library()],
    extra_compile_args=["-include", "slotshim_cython.h"],
    extra_link_args=slotshim.get_link_args(),
    define_macros=[("SLOTSHIM_TARGET_ABI3T", "0x03090000")],
)
setup(ext_modules=[measure])
