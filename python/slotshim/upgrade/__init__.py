"""`python -m slotshim upgrade`: rewrites a C extension to use heap classes and slot arrays.

`parsing` reads a file, `classes` and `steps` decide on edits, and `pipeline` applies them in turn.
"""
