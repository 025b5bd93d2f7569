"""The columns of an order book that refer to the shop's sheets: family, product and quantity."""

from ipfslib.files.orders.columns import Survey


def assign_shop_roles(survey: Survey) -> None:
    """Give out the roles that the shop's sheets call for."""


def takes_times_from_products(survey: Survey) -> bool:
    return False
