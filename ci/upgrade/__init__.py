"""Runs the upgrade command on published extensions, and tests what it wrote."""
