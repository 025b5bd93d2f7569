"""Live pictures for the lessons. Each is a subclass of `Live`, and a function that shows it."""
