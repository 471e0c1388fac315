"""The parts of wheels.py: slotshim as an extension's author meets it."""
