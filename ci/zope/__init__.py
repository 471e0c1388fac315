"""The check that a real extension can be one cp38-abi3 binary."""
