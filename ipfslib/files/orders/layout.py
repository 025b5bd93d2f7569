"""Deciding what each column of an order book is for."""

import re

from ipfslib.files.cells.headers import Match, is_machine_like, key, match_role, unit_named
from ipfslib.files.cells.vocabulary import PER_JOB_ROLES, ROLE_HEADERS
from ipfslib.files.orders import labels
from ipfslib.files.orders.columns import Layout, Survey
from ipfslib.files.orders.row_per_job import find_machine_columns
from ipfslib.files.orders.row_per_operation import assign_operation_roles, has_row_per_operation
from ipfslib.files.shop.order_columns import assign_shop_roles, takes_times_from_products
from ipfslib.files.tables.table import Column, names_of
from ipfslib.problem import validate

_PER_PIECE = re.compile(
    r"(/|[\s_(]p(er|ro)[\s_])\s*(pcs?|piece|unit|item|part|ea|stk|stück)\b", re.I
)


def find_layout(survey: Survey) -> Layout:
    """Give out the columns: first as the caller said, then by their headers, the surest first."""
    table, request, layout = survey.table, survey.request, survey.layout
    for role, name in request.columns.items():
        validate.choice("a column's role", role, tuple(ROLE_HEADERS))
        layout.roles[role] = table.column_named(str(name))
    assign_shop_roles(survey)
    survey.assign("job")
    if request.machines and not layout.product_unit and not has_row_per_operation(survey):
        layout.machines = [table.column_named(name) for name in request.machines]
    for role in PER_JOB_ROLES:
        survey.assign(role)
    survey.assign("unit", [column for column in survey.free if _holds_units(survey, column)])
    if "job" not in layout.roles and (names := _find_job_names(survey)):
        layout.roles["job"] = names
    if not layout.machines and not takes_times_from_products(survey):
        if has_row_per_operation(survey):  # asked again, since more columns are known by now
            assign_operation_roles(survey)
        else:
            layout.machines = find_machine_columns(survey)

    for column in layout.durations:
        if layout.used.count(column) > 1:
            raise table.header_error("the options give this column two uses. Keep one.", column)
        if _PER_PIECE.search(column.header):
            cause = "these are times per piece. Give each whole job's time."
            raise table.header_error(cause, column)
    _note_unused_numbers(survey)
    _note_unused_dates(survey)
    _note_machines_without_times(survey)
    return layout


def _holds_units(survey: Survey, column: Column) -> bool:
    texts = survey.texts(column)
    return bool(texts) and all(map(unit_named, texts))


def _find_job_names(survey: Survey) -> Column | None:
    """Without a header that says so, the jobs' names are the first column that can be."""
    columns = [column for column in survey.free if survey.sample[column]]
    for column in columns:
        as_machine = match_role(column.header, "machine")
        if as_machine and survey.repeats(column):
            continue
        if as_machine == Match.EXACT and not _rows_are_surely_jobs(survey, column):
            raise survey.table.header_error(
                "the rows seem to be machines. Give each job a row, and each machine a column, "
                f"or use {survey.request.option('rows', 'machines')}.",
                column,
            )
        if _may_be_job_names(survey, column, is_first=column == columns[0]):
            return column
    return None


def _rows_are_surely_jobs(survey: Survey, column: Column) -> bool:
    """Then the corner "Machine" speaks of the headers beside it."""
    others = [other.header for other in survey.table.columns if other != column]
    is_plain = labels.name_jobs(survey.texts(column)) or labels.name_machines(others)
    return is_plain or survey.request.rows == "jobs"


def _may_be_job_names(survey: Survey, column: Column, is_first: bool) -> bool:
    texts = survey.texts(column)
    is_numeric = survey.is_numeric(column)
    counts_up = len(texts) > 2 and labels.counts_up(texts)
    is_corner = labels.is_sure(column.header, "duration") or labels.heads_machines(column.header)
    if is_first and is_corner and len(survey.free) > 2 and (counts_up or not is_numeric):
        return True  # "Time (min)" may head the whole table
    # Unlike the A of A, B and C, a lone i that counts up is no machine.
    is_in_series = labels.in_a_series(survey.table.headers)[column.index]
    is_counter = counts_up and len(column.name) == 1 and not is_in_series
    if column.unit or (is_machine_like(column.name) and not is_counter):
        return False
    if is_numeric:
        return is_first and (not column.header or counts_up)
    are_distinct = len(set(texts)) == len(texts)
    return (is_first or are_distinct) and not survey.has_dates(column)


def _note_unused_numbers(survey: Survey) -> None:
    request = survey.request
    unused = [column for column in survey.free if column.header and survey.is_numeric(column)]
    if not unused:
        return
    like_weights = [
        column
        for column in unused
        if key(column.name).startswith(("weight", "prio", "penalty")) or survey.is_weight(column)
    ]
    if like_weights:
        example = request.column_option("tardiness_weight", like_weights[0].header)
    else:
        example = request.column_option("ROLE", unused[0].header)
    remedy = f"give it a role with {example}"
    if survey.layout.has_row_per_job and not request.has_menus:
        remedy = f"list it in {request.option('machines', 'A', 'B')} or {remedy}"
    request.note(f"The numbers in {names_of(unused)} were ignored. To use a column, {remedy}.")


def _note_unused_dates(survey: Survey) -> None:
    unused = [column for column in survey.free if survey.has_dates(column)]
    open_roles = [role for role in ("due", "release") if role not in survey.layout.roles]
    if unused and open_roles:
        survey.request.note(
            f"The dates in {names_of(unused)} were ignored. To use them, name their role, as in "
            f"{survey.request.column_option(open_roles[0], unused[0].header)}."
        )


def _note_machines_without_times(survey: Survey) -> None:
    if not survey.layout.has_row_per_job or survey.request.machines is not None:
        return

    def seems_meant_as_machine(column: Column) -> bool:
        if survey.has_dates(column) or (column.header and survey.is_numeric(column)):
            return False  # these have notes of their own
        return bool(
            column.unit or is_machine_like(column.name) or survey.has_only_failed_times(column)
        )

    if columns := [column for column in survey.unexplained if seems_meant_as_machine(column)]:
        survey.request.note(
            f"No times were found in {names_of(columns)}, so that is not a machine."
        )
