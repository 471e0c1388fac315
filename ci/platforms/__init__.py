"""Checks on other targets and interpreters than those of this machine."""
