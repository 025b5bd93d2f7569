"""The paper's claims: its figures, ours with an interval, and a verdict."""
