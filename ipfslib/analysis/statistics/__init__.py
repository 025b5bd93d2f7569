"""Are the differences between algorithms real? Tests on a table of scores."""
