"""Builds published extensions with the header forced in."""
