"""What stands at the foot of every drawing: the title block (表題欄)."""

from xlcalc.inputs.fields import Values
from xlcalc.reports.kit.styles import text_width
from xlcalc.reports.road.scene import Pen, Point, Scene

PAGE_WIDTH, PAGE_HEIGHT = 262.0, 178.0  # mm that a drawing fills on an A4 page
TITLE_WIDTH, TITLE_HEIGHT = 104.0, 16.0
LETTER = 2.2  # mm

FRAME, WORDS = Pen("図枠", width=0.25), Pen("文字")


def title_block(scene: Scene, corner: Point, cover: Values, title: str, scale: str, number: str) -> None:
    """`corner` is its lower right."""
    rows = (
        (("工事名", cover["in_site"]),),
        (("図面名", title),),
        (("縮尺", scale), ("図面番号", number)),
        (("会社名", cover["in_office"]), ("作成年月日", cover["in_date"])),
    )
    mm, height, label = scene.mm, TITLE_HEIGHT / len(rows), 14.0
    for k, cells in enumerate(rows):
        bottom, width = corner[1] + (TITLE_HEIGHT - (k + 1) * height) * mm, TITLE_WIDTH / len(cells)
        for j, cell in enumerate(cells):
            left = corner[0] + (j * width - TITLE_WIDTH) * mm
            for words, start, end in zip(cell, (0, label), (label, width), strict=True):
                scene.box(FRAME, left + start * mm, bottom, left + end * mm, bottom + height * mm)
                size = min(2.4, 2 * (end - start - 2) / max(text_width(words or ""), 1))
                scene.text(
                    WORDS, (left + (start + 1) * mm, bottom + height / 2 * mm), words or "", size, up=0.5
                )
