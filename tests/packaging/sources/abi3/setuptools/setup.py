import slotshim
from setuptools import Extension, setup

measure = Extension(
    "measure",
    ["measure.c"],
    include_dirs=[slotshim.get_include()],
    extra_objects=[slotshim.get_static_library()],
    extra_link_args=slotshim.get_link_args(),
    define_macros=[("Py_LIMITED_API", "0x03080000")],
    py_limited_api=True,
)
setup(ext_modules=[measure], options={"bdist_wheel": {"py_limited_api": "cp38"}})
