"""The families that have names. Each file here lists its own in `FAMILIES`."""
