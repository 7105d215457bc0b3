"""The formulas of Vorobyev's paper, one pure function each."""
