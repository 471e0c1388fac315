"""`python -m slotshim upgrade`: rewrites a C extension to use slotshim.

`parsing` reads a file, `analysis` answers questions about it, and `steps` chooses the edits.
"""
