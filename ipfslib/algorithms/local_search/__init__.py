"""Simulated annealing over assignment, order and idle time, with beam search for long lines.

A plan says which jobs each line runs, and in what order; `idle_time` gives it its times.
`search` spends the budget in stages. In a stage, a `team` runs several `walk`s, and each walk is
one run of `annealing`: it proposes `moves`, and judges their `drafts` against its `lines`.

The two `ends` of the front get more: `beams`, `insertion` for a first plan and a last polish, and
for the makespan a faster `placing_walk`, whose `placing` tries a job in all `places` at once.

With changeovers, `batching` gives first plans, the lines remember their `setups`, and the
makespan of one line has a `stretch_walk`, which moves whole `stretches` of jobs.

`compiling` shortens the wait before a first search.
"""
