"""Users' order books and plans, the benchmark formats, and our own JSON."""
