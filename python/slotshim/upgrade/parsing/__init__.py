"""Reads a C file without its headers: tokens, `#if` branches and syntax trees."""
