"""Operating a widget in a browser, as a person would."""

import re

import pytest

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

PATIENCE = 180_000  # milliseconds; the kernel may have to compile the algorithms
expect.set_options(timeout=PATIENCE)


class Panel:
    """The controls of a widget."""

    def __init__(self, page, name):
        self.page, self.box = page, page.locator(f".ipfs-live.widget-{name}")
        self.alert = self.box.get_by_role("alert")

    def complains(self, text):
        expect(self.alert).to_contain_text(text)

    def control(self, label):
        named = self.page.locator("label").and_(self.page.get_by_text(label, exact=True))
        return self.box.locator(".widget-inline-hbox").filter(has=named)

    def click(self, label):
        self.box.get_by_role("button", name=label, exact=True).click()

    def choose(self, label, option):
        self.control(label).locator("select").select_option(option)

    def enter(self, label, value):
        """Type into a box, or into the readout of a slider."""
        field = self.control(label).locator("input, .widget-readout")
        field.fill(str(value))
        field.press("Enter")

    def upload(self, path):
        with self.page.expect_file_chooser() as chooser:
            self.box.get_by_role("button", name="Upload orders").click()
        chooser.value.set_files(path)


class Widget(Panel):
    """A widget that answers with a picture and a caption."""

    def __init__(self, page, name):
        super().__init__(page, name)
        self.caption = self.box.locator(".ipfs-caption")
        self.picture = self.box.locator("img.widget-image")
        self.says(re.compile(r"\w"))
        self.picture.wait_for()

    def says(self, text):
        expect(self.caption).to_contain_text(text)
        expect(self.box.get_by_role("status")).to_have_count(0)

    def pixels(self):
        """A fingerprint of the picture as the browser has decoded it."""
        return self.picture.evaluate(
            """async image => {
                await image.decode();
                const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight);
                const pen = canvas.getContext("2d");
                pen.drawImage(image, 0, 0);
                const bytes = pen.getImageData(0, 0, canvas.width, canvas.height).data;
                return bytes.reduce((sum, byte) => (31 * sum + byte) % 1000000007, 0);
            }"""
        )
