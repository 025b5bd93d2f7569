"""Simulated annealing over assignment, order and idle time."""
