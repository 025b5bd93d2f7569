"""Operating the widgets that show plans, without a browser."""

import threading


def assert_nothing_is_current(widget):
    assert widget.plans.stale is not None
    assert not (widget.results or widget.python or widget.table.value)
    assert widget.pin.disabled


def settled(widget):
    widget.searcher.finish()
    assert (widget.error.value, widget.plans.stale) == ("", None)
    return widget.results


def start_endless_search(widget):
    """Returns once its front is being shown."""
    is_shown = threading.Event()

    def look(change):
        if change.new and (change.new["search"] or {}).get("runs"):
            is_shown.set()

    widget.plans.observe(look, "stale")
    widget.edited_algorithm.value = "local-search"
    widget.settings_panels["local-search"].iterations.value = 10**7
    assert is_shown.wait(120)


def ask(widget, kind, **details):
    """Send a request as the browser does, and return the files in the answer."""
    files = []
    widget.plans.send = lambda _, buffers: files.extend(buffers)
    request = {"kind": kind, "request": "1", "stamp": widget.plans.data["stamp"]}
    widget.plans.receive(request | details)
    return files


def move(widget, sequences):
    ask(widget, "edit", sequences=sequences, **{"from": widget.plans.choice._asdict()})
