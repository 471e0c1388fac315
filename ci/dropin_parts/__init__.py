"""The parts of ci/dropin.py."""
