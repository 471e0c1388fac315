"""Turns static classes into heap classes. `convert` is the way in."""
