import subprocess
from pathlib import Path

import slotshim
from setuptools import Extension, setup

subprocess.run(["swig", "-python", "-nogil", "shapes.i"], check=True)
# Under this name, SWIG's modules read each other's objects, whose layout differs here.
code = Path("shapes_wrap.c")
code.write_bytes(code.read_bytes().replace(b"swig_runtime_data", b"swig_reserved_data"))

shapes = Extension(
    "_shapes",
    ["shapes_wrap.c"],
    include_dirs=[slotshim.get_include()],
    extra_objects=[slotshim.get_static_library()],
    extra_link_args=slotshim.get_link_args(),
    define_macros=[("SLOTSHIM_TARGET_ABI3T", "0x03080000")],
)
setup(ext_modules=[shapes], py_modules=["shapes"])
