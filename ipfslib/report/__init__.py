"""Running the lessons through papermill, and binding what they show into one small book.

`plan` decides what to run, `execute` runs one lesson, `tidy` cleans its outputs, and `book` and
`summary` write pages from the executed notebooks alone. `build` does these in order.
"""
