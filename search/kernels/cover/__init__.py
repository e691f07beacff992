"""The compiled loops of the method 'cover'. `methods.cover_portfolio` warms them up."""
