"""Measurements against peers. Run a module, as in `python -m benchmarks.speed`."""
