"""Systems whose dimension or sides are sympy symbols."""
