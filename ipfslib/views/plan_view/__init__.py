"""The one live picture of plans: in notebooks, in exported pages and in the report.

`data` turns results into what the browser draws. `assets` gathers view.html, view.css and the
modules in script/, of which view.js is the place to start reading.
"""
