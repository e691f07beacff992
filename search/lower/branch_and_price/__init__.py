"""Branch and price with Ryan-Foster branching, for up to a few hundred rows and any stars."""
