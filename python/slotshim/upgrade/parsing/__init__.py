"""Reads a C file without its headers: tokens, `#if` branches, brackets and definitions."""
