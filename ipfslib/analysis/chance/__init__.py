"""Plans against chance: processing times that vary, and machines that fail."""
