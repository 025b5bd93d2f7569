"""The widgets that are built on the plan view, and that view's link to the kernel."""
