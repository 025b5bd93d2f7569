"""The columns of an order book that refer to the shop's sheets: family, product and quantity."""

from ipfslib.files.cells.headers import Match
from ipfslib.files.orders.columns import Survey
from ipfslib.files.orders.row_per_job import likely_machine_columns
from ipfslib.files.orders.row_per_operation import has_row_per_operation
from ipfslib.files.shop.labels import family_column
from ipfslib.files.shop.products import Products
from ipfslib.files.tables.table import names_of


def assign_shop_roles(survey: Survey) -> None:
    """Give out the roles that the shop's sheets call for, before any other."""
    layout, request, shop = survey.layout, survey.request, survey.request.shop
    products = shop.products if shop else None
    # To name the orders' own columns as the machines is to choose their times.
    wants_own_times = any(survey.table.has_column(name) for name in request.machines or ())
    if products and products.has_times and not wants_own_times:
        _assign_listed_product(survey, products)
        if "product" in layout.roles:
            layout.product_unit = products.unit
            survey.assign("quantity")
    if "quantity" in layout.roles and not layout.product_unit:
        raise survey.table.header_error(
            "a quantity needs a column that names the product, and a sheet "
            '"Products" with the times per piece.',
            layout.roles["quantity"],
        )
    if shop is None or not (shop.changeover_sheets or layout.product_unit):
        return
    job = next(iter(survey.candidates("job")), None)
    survey.assign("product", [column for column in survey.free if column != job])
    family = family_column(survey, layout.roles.get("product"), shop.changeover_names)
    if family and "family" not in layout.roles:
        layout.roles["family"] = family


def takes_times_from_products(survey: Survey) -> bool:
    """Asked once the other roles are given out, when it is plain whether any times are left."""
    table, layout, request = survey.table, survey.layout, survey.request
    products = request.shop.products if request.shop else None
    if products is None:
        return False
    own_times = likely_machine_columns(survey) or [
        column for column in survey.candidates("duration") if survey.is_numeric(column)
    ]
    place = products.table.grid.place
    if layout.product_unit and own_times and not request.machines:
        headers = [column.header or column.place for column in own_times]
        to_use_own = f"use {request.option('machines', *headers)}"
        if has_row_per_operation(survey):
            to_use_own = "delete the times per piece"
        raise table.header_error(
            f"there seem to be times in {names_of(own_times)}, and also times per piece in "
            f"{place}. For those per piece, use {request.option('ignore', *headers)}. "
            f"For those here, {to_use_own}."
        )
    if not layout.product_unit and not own_times and not has_row_per_operation(survey):
        if not products.has_times:
            raise products.table.header_error(
                f"no column holds times per piece. {products.table.column_list} "
                "Give each machine a column of times."
            )
        raise table.header_error(
            f"no column names a product of {place}. {table.column_list} "
            f"Name it with {request.column_option('product', 'HEADER')}."
        )
    return bool(layout.product_unit)


def _assign_listed_product(survey: Survey, products: Products) -> None:
    """Of "Product name" and "Product code", take the one that the sheet of products lists."""
    matches = survey.candidates("product")
    texts = [column for column in survey.free if not survey.is_numeric(column)]
    counts = {column: products.count_known(survey.texts(column)) for column in [*matches, *texts]}
    best = max(counts, key=lambda column: counts[column], default=None)
    if best and (counts[best] or matches.get(best, Match.LOOSE) <= Match.SYNONYM):
        survey.layout.roles.setdefault("product", best)
