"""The formulas of Bekirova's paper, one pure function each."""
