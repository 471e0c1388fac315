"""Builds for Windows on Linux, and runs the result under wine."""
