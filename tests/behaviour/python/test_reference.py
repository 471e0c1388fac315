"""The build that vouches for the expected values does call CPython's own functions."""

import unittest

import probe
from capi import api
from support import REFERENCE, Case, own


@unittest.skipUnless(REFERENCE, "only a full build for 3.15 or later is the reference")
class Reference(Case):
    def test_every_cpython_name_is_the_interpreters_own(self):
        names = {name for name in probe.names() if name.startswith("Py")}
        names.remove("PyExtensibleType_Import")
        foreign = {name for name in names if getattr(api, name).address != own(name).address}
        self.assertEqual(foreign, set())
