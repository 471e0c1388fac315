"""The rewrites of --abi3 and --abi3t. `project` is the way in."""
