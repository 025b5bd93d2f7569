"""Uploading an order book, and correcting how it is read."""
