"""The role of each column: as the reader takes it, and as the user's choices change it."""

from ipfslib.files.orders.columns import Layout

Roles = dict[int, str]  # by the column's index; a column that is left out is not decided

# The other roles are those of `read_instance(columns=...)`.
IGNORE = "ignore"
PROCESSING_TIME = "processing_time"  # on the machine that the header names
DATE_OF = {"release_time_of_day": "release", "due_time_of_day": "due"}

LABELS = {
    "job": "job name",
    "release": "release",
    "due": "due date",
    "earliness_weight": "earliness weight",
    "tardiness_weight": "tardiness weight",
    "family": "family",
    "product": "product",
    "quantity": "quantity",
    PROCESSING_TIME: "processing time",
    IGNORE: "ignore",
    "machine": "machine name",
    "duration": "duration",
    "step": "step",
    "unit": "unit",
    "release_time_of_day": "release, time of day",
    "due_time_of_day": "due, time of day",
}
OPERATION_ROLES = ("machine", "duration", "step")  # only a row per operation has these


def roles_in(layout: Layout) -> Roles:
    roles = {column.index: PROCESSING_TIME for column in layout.machines}
    roles |= {column.index: role for role, column in layout.roles.items()}
    for role, column in layout.times_of_day.items():
        roles[column.index] = f"{role}_time_of_day"
    return roles


def with_choices(found: Roles, choices: Roles) -> Roles:
    """The roles that the reader `found`, after the user's choices, of which the last counts most.

    Starting from `found` each time gives a role back when the choice that took it is changed.
    That matters by keyboard, where a menu passes through every role on the way to the right one.
    """
    roles = dict(found)
    for index, role in choices.items():
        if role in OPERATION_ROLES and holders(roles, PROCESSING_TIME):
            # Rows are now operations, so the reader may find a use for what it had passed over.
            passed_over = set(holders(found, IGNORE)) - choices.keys()
            for undecided in passed_over.union(holders(roles, PROCESSING_TIME)):
                roles.pop(undecided, None)
        _give(roles, index, role)
        if role in DATE_OF:
            for date in holders(found, DATE_OF[role]):
                _give(roles, date, DATE_OF[role])
    # No option names a time of day, so it goes only with the date that the reader paired it with.
    for time_of_day, date_role in DATE_OF.items():
        if holders(roles, date_role) != holders(found, date_role):
            _replace(roles, time_of_day, IGNORE)
    # A quantity counts only while the times are those of the products.
    has_own_times = holders(roles, PROCESSING_TIME) or not holders(roles, "product")
    if has_own_times and "quantity" not in choices.values():
        _replace(roles, "quantity", IGNORE)
    return roles


def holders(roles: Roles, role: str) -> list[int]:
    return sorted(index for index, held in roles.items() if held == role)


def _give(roles: Roles, index: int, role: str) -> None:
    if role == PROCESSING_TIME:  # so there is a row per job
        _replace(roles, "duration", PROCESSING_TIME)
        _replace(roles, "machine", IGNORE)
        _replace(roles, "step", IGNORE)
    else:
        _replace(roles, role, IGNORE)
    roles[index] = role


def _replace(roles: Roles, old: str, new: str) -> None:
    roles.update(dict.fromkeys(holders(roles, old), new))
