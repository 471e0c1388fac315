"""PyABIInfo_VAR and PyABIInfo_Check."""

import sys
import sysconfig

import capi as c
from capi import api
from support import VERSION, Case, text

STABLE, GIL, FREETHREADED, INTERNAL = 1, 2, 4, 8
OWN, OTHER = (
    (FREETHREADED, GIL) if sysconfig.get_config_var("Py_GIL_DISABLED") else (GIL, FREETHREADED)
)
RUNNING = sys.hexversion
SERIES, MINOR = RUNNING & 0xFFFF0000, 0x10000


def check(flags=0, abi=0, major=1, name="tests.m"):
    return api.PyABIInfo_Check(c.ABIInfo(major, 0, flags, 0, abi), name and text(name))


class Check(Case):
    def rejects(self, words, *arguments, **keywords):
        words = words if VERSION < (3, 15) else ""
        self.refuses(ImportError, f"tests.m: {words}", check, *arguments, **keywords)

    def test_the_variable_describes_this_build(self):
        info = c.ABIInfo.from_address(api.abi_info)
        self.assertEqual((info.major, info.minor, info.flags & ~STABLE), (1, 0, OWN))
        self.assertEqual(info.abi, api.SLOTSHIM_FLOOR)
        self.assertEqual(bool(info.flags & STABLE), info.abi != info.build)
        self.assertEqual(api.PyABIInfo_Check(info, None), 0)

    def test_version_0_is_not_checked_and_version_2_is_too_high(self):
        self.assertEqual(check(STABLE | INTERNAL | OTHER, 1, major=0), 0)
        self.rejects("too high", major=2)

    def test_an_abi_version_of_0_is_not_checked(self):
        self.assertEqual([check(flags) for flags in (0, STABLE, INTERNAL)], [0] * 3)

    def test_the_stable_abi_runs_from_3_2_to_this_series(self):
        for abi in 0x03020000, SERIES, SERIES + MINOR - 1:
            self.assertEqual(check(STABLE, abi), 0)
        self.rejects(f"future 3.{VERSION[1] + 1})", STABLE, SERIES + MINOR)
        self.rejects("invalid 3.1)", STABLE, 0x0301FFFF)

    def test_the_full_abi_needs_this_series(self):
        self.assertEqual([check(0, SERIES), check(0, SERIES + MINOR - 1)], [0, 0])
        for abi in SERIES - 1, SERIES + MINOR, 0x03010000:
            self.rejects("incompatible ABI", 0, abi)

    def test_the_internal_abi_needs_this_release(self):
        self.assertEqual(check(INTERNAL, RUNNING), 0)
        self.rejects("internal", INTERNAL, RUNNING + 0x100)
        self.rejects("both", INTERNAL | STABLE, RUNNING)

    def test_threading_must_match_if_it_is_given(self):
        self.assertEqual([check(OWN), check(OWN | OTHER)], [0, 0])
        self.rejects("free-threaded", OTHER)

    def test_the_name_is_optional_and_the_info_is_not(self):
        with self.assertRaisesRegex(ImportError, "^PyABIInfo version too high"):
            check(major=2, name=None)
        with self.assertRaisesRegex(ImportError, "^m: NULL PyABIInfo$"):
            api.PyABIInfo_Check(None, text("m"))
