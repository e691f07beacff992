"""The compiled loops of the method 'cover', and the flat arrays that they work on."""
