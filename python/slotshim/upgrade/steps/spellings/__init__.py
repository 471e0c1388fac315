"""The rewrites that every mode makes. They read tokens, in all the files at once."""
