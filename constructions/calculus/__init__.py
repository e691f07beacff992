"""Choosing the steps of a derivation. The lemmas that check them are in `relco.proofs.lemmas`."""
