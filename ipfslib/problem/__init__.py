"""What is to be scheduled, what a schedule is, and whether one is right."""
