import slotshim
from setuptools import Extension, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext


class PlainSuffix(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        """Only a plain `.so` is loaded by every CPython, with the GIL or without."""
        return fullname.replace(".", "/") + ".so"


class OneWheel(bdist_wheel):
    def get_tag(self) -> "tuple[str, str, str]":
        return "cp38", "abi3.abi3t", super().get_tag()[2]


tally = Extension(
    "tally",
    ["tally.c"],
    include_dirs=[slotshim.get_include()],
    extra_objects=[slotshim.get_static_library()],
    extra_link_args=slotshim.get_link_args(),
    define_macros=[("SLOTSHIM_TARGET_ABI3T", "0x03080000")],
)
setup(ext_modules=[tally], cmdclass={"build_ext": PlainSuffix, "bdist_wheel": OneWheel})
