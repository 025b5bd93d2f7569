"""A plan that meets a breakdown, a rush order and a cancellation, small enough to work by hand."""

import ipfslib as ip
from ipfslib.problem.situation import situation_of

_SHOP = {"lines": 2, "machine_names": ["Cut", "Weld"]}
# Line 1: Axle 0-2 2-6, Bolt 2-5 6-8, Cog 5-7 8-10.   Line 2: Disc 0-4 4-6, Eye 4-5 6-7.
OLD = ip.Schedule.from_sequences(
    ip.Instance(
        [[4, 2], [1, 1], [2, 4], [3, 2], [2, 2]],
        due=[6, 7, 6, 14, 14],
        job_names=["Disc", "Eye", "Axle", "Bolt", "Cog"],
        **_SHOP,
    ),
    [[2, 3, 4], [0, 1]],
)
BOOK = ip.Instance(
    [[2, 4], [3, 2], [2, 2], [4, 2], [2, 3]],
    due=[6, 14, 14, 6, 10],
    job_names=["Axle", "Bolt", "Cog", "Disc", "Rush"],
    **_SHOP,
)
# At 3, Weld on line 1 stops until 7, in the middle of Axle. Eye is cancelled.
SITUATION = situation_of(OLD, 3, BOOK, {(0, 1): 7}, freeze=1)
# Line 1: Axle 0-2 2-10, Bolt 2-5 10-12.   Line 2: Disc 0-4 4-6, Rush 4-6 6-9, Cog 6-8 9-11.
NEW = SITUATION.schedule([[0, 1], [3, 4, 2]])
IN_WORDS = "New: Rush. Cancelled: Eye. Moved to another line: Cog. Became late: Axle."
