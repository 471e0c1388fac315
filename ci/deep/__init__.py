"""Checks that take too long for CI: valgrind and mutation testing."""
