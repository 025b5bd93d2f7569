"""The text files of the flow shop literature: counts of jobs and machines, then bare numbers."""
