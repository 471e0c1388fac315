"""`python -m slotshim retag`: makes a wheel that was built in the abi3t mode serve every CPython.

`archive` reads and writes wheels, `binaries` reads the files in them, and `convert` decides.
"""
