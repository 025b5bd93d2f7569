"""Many runs of many algorithms on many cases: planned, spread out, stored and scored."""
