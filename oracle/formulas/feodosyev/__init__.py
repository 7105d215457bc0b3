"""The formulas of Feodosyev's paper, one pure function each."""
