"""Reading and operating the plan view in a browser. Places come from the chart's own labels."""

import re
from itertools import chain

import numpy as np

from tests.support.pages import expect

HOSTILE_NAMES = [
    "</script>",
    "<img src=x onerror=alert(1)>",
    "$x$",
    "=1+1",
    "long" * 60,
    '🔩, "M8"',
    "הזמנה 12",
]
_LABELS = """frame => [...frame.querySelectorAll("text")].map(text => {
    const { x, y, width, height } = text.getBoundingClientRect();
    const isTick = Boolean(text.closest(".plan-axis"));
    const words = text.firstChild.textContent;
    return { words, isTick, x: x + width / 2, y: y + height / 2, left: x, right: x + width };
})"""
_PIXEL = """(canvas, [x, y]) => {
    const box = canvas.getBoundingClientRect();
    return [...canvas.getContext("2d").getImageData(x - box.x, y - box.y, 1, 1).data];
}"""
_PAINTED_PIXELS = """canvas => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((byte, at) => at % 4 === 3 && byte).length;
}"""


class PlanView:
    def __init__(self, within):
        self.root = within.locator(".ipfs-plan")
        self.page = self.root.page
        self.front, self.chart = self.part("front"), self.part("scroller")
        self.caption, self.tooltip = self.part("caption"), self.part("tooltip")

    def part(self, name):
        return self.root.locator(f".plan-{name}")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def says(self, text):
        expect(self.caption).to_contain_text(text)

    def shows(self, schedule):
        """The caption gives this schedule's objectives, and the table its lines and times."""
        self.says(re.compile(rf"makespan {written(schedule.makespan)}\b"))
        self.says(f"earliness-tardiness {written(schedule.earliness_tardiness)}.")
        instance, expected = schedule.instance, []
        for job in chain(*schedule.sequences):
            expected += [instance.job_names[job], str(schedule.line[job] + 1)]
            if not instance.origin:
                times = instance.release[job], schedule.start[job, 0], schedule.completion[job]
                expected += map(written, times)
        was_open = self.open_table()
        cells = f"tr > :nth-child(-n + {2 if instance.origin else 5})"
        expect(self.part("rows").locator(cells)).to_have_text(expected)
        if not was_open:
            self.part("table").locator("summary").click()

    def open_table(self):
        """Returns whether it was open already."""
        was_open = self.part("table").evaluate("table => table.open")
        if not was_open:
            self.part("table").locator("summary").click()
        return was_open

    def table(self):
        self.open_table()
        rows = self.part("rows").locator("tr")
        rows.first.wait_for()
        return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(c => c.textContent))")

    def labels(self):
        return self.part("frame").evaluate(_LABELS)

    def ticks(self):
        return [label["words"] for label in self.labels() if label["isTick"]]

    def spot(self, line, machine, time):
        """Where on the screen a machine of a line (from 1) is at a time."""
        labels = self.labels()
        first, *_, last = (label for label in labels if label["isTick"])
        soon, late = float(first["words"]), float(last["words"])
        x = first["x"] + (last["x"] - first["x"]) * (time - soon) / (late - soon)
        words = [label["words"] for label in labels]
        return x, labels[words.index(machine, words.index(f"Line {line}"))]["y"]

    def colour_at(self, line, machine, time):
        """As "#rrggbb", "faded", or None where there is no bar."""
        *colour, opacity = self.part("bars").evaluate(_PIXEL, self.spot(line, machine, time))
        if opacity == 255:
            return f"#{bytes(colour).hex()}"
        return "faded" if opacity else None

    def painted_pixels(self):
        return self.part("bars").evaluate(_PAINTED_PIXELS)

    def scroll_into_sight(self):
        self.root.evaluate("root => root.scrollIntoView({ block: 'center' })")
        self.chart.hover(trial=True)  # which waits for the page to come to rest

    def click_point(self, index):
        box = self.part("point").nth(index).bounding_box()
        self.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def hover(self, *place):
        self.page.mouse.move(*self.spot(*place))

    def drag(self, source, target, *, let_go=True):
        end = self.spot(*target)
        self.hover(*source)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)
        if let_go:
            self.page.mouse.up()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def tells(self, *facts):
        expect(self.tooltip).to_be_visible()
        expect(self.tooltip.locator("div")).to_contain_text(list(facts))

    def download(self, folder, kind=None):
        if kind:
            self.root.get_by_label("Format").select_option(label=kind)
        with self.page.expect_download() as started:
            self.button("Download").press("Enter")
        path = folder / started.value.suggested_filename
        started.value.save_as(path)
        return path

    def assert_stale(self):
        """Nothing claims to be current, and neither the mouse nor the keyboard can save it."""
        expect(self.caption).to_be_empty()
        save = self.part("download")
        expect(self.root.locator("[inert] .plan-download")).to_have_count(1)
        assert not save.evaluate("button => (button.focus(), document.activeElement === button)")
        assert not save.is_visible() or _opacity(self.chart) < 0.3

    def has_light_text(self):
        """On a dark ground: the caption, the buttons, and the axes of the front and the chart."""
        texts = [(self.caption, "color"), (self.button("Fit"), "color")]
        texts += [(self.part(name).locator("text").last, "fill") for name in ("front", "frame")]
        is_light = [_brightness(node, style) > 180 for node, style in texts]
        return all(is_light) and _brightness(self.root, "backgroundColor") < 60


def touch(page, start, end):
    """Put a finger down, slide it, and lift it."""
    session = page.context.new_cdp_session(page)
    for step in range(6):
        x, y = (a + (b - a) * step / 5 for a, b in zip(start, end))
        kind = "touchMove" if step else "touchStart"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    session.detach()


def written(number):
    return np.format_float_positional(number, 12, fractional=False, trim="-")


def _opacity(node):
    return float(node.evaluate("node => getComputedStyle(node.closest('[inert]')).opacity"))


def _brightness(node, style):
    colour = node.evaluate("(node, style) => getComputedStyle(node)[style]", style)
    return sum(map(int, re.findall(r"\d+", colour)[:3])) / 3
