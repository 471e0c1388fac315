"""The rewrites. Each `run` looks at one parsed file and records edits and notes."""
