"""Separation oracles: a row that cuts off given points, or points that given rows let in."""
