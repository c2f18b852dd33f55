"""A Host that computes with no spreadsheet program."""

from udfs.buttons import BUTTONS, press
from xlcalc.book.evaluation import Evaluation
from xlcalc.xlsx.package import Package


class Headless:
    title = "計算書"

    def __init__(self, path):
        self.book = Evaluation(Package.open(path))
        self.said, self.statuses, self.layouts = [], [], {}
        self.chosen = self.selected = self.opened = None
        self.agrees = False

    def read(self, name):
        return self.book.named(name)

    def write(self, name, rows):
        self.book.change([(self.book.package.area(name), rows)])

    def formulas(self, name):
        return ["" if cell is None else str(cell) for (cell,) in self.read(name)]

    def set_formulas(self, name, typed):
        self.write(name, [[float(text) if text else None] for text in typed])

    def calculate(self):
        self.book.store()

    def lay_out(self, sheet, layout):
        self.layouts[sheet] = layout

    def select(self, name, row):
        self.selected = name, row

    def save_copy(self, folder):
        (folder / "copy.xlsx").write_bytes(self.book.package.to_bytes())
        return folder / "copy.xlsx"

    def open(self, path):
        self.opened = path

    def ask_path(self, suggestion):
        return self.chosen

    def ask_folder(self, title):
        return self.chosen

    def confirm(self, question):
        return self.agrees

    def say(self, message, alarm=False):
        self.said.append((message, alarm))

    def status(self, text):
        self.statuses.append(text)

    def press(self, name):
        self.said.append(("", False))
        press(BUTTONS[name], self)
        assert self.statuses[-1] is None
        return self.said[-1]
