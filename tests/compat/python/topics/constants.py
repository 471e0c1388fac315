"""The values of the constants."""

from cases import compare

compare("constants")
