"""The sheets beside the orders that describe the shop: products, changeovers, shifts, settings."""
