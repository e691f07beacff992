"""The methods of `solve`: which searches each one runs. `table` lists them."""
