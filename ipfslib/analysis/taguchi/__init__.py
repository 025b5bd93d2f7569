"""Which settings matter? Taguchi's method: 27 trials, and the mean effect of each level."""
