import random
from itertools import pairwise

import pytest

from xlcalc.book.layout import lay_out
from xlcalc.reports.kit.marks import CHAPTER, SECTION, SPARE_HEADER
from xlcalc.reports.kit.names import MAY_BREAK, MUST_BREAK, PAGE_HEIGHT


def block(height, mark=MAY_BREAK):
    return [(1, mark, height / 2), (1, None, height / 2)]


def table(used, capacity=80):
    rows = [(1, MAY_BREAK, 18), (1, None, 37.5)]
    for index in range(capacity):
        rows += [(0, SPARE_HEADER, 37.5)] * (index > 0 and index % 20 == 0) + [
            (int(index < used), None, 13.5)
        ]
    return [*rows, (1, None, 6.75)]


def pages(rows):
    """Each page's printed rows, and the mark that starts the next page."""
    layout = lay_out(0, [row[:2] for row in rows], [row[2] for row in rows])
    for first, end in pairwise([0, *layout.breaks, len(rows)]):
        printed = [rows[k] for k in range(first, end) if not layout.hidden[k]]
        yield printed, rows[end][1] if end < len(rows) else MUST_BREAK


@pytest.mark.parametrize("seed", range(40))
def test_pages_fit_and_only_a_chapters_last_is_half_empty(seed):
    draw, rows = random.Random(seed), []
    for _ in range(60):
        mark = draw.choice([MAY_BREAK] * 12 + [SECTION] * 3 + [CHAPTER, MUST_BREAK])
        rows += table(draw.randint(1, 80)) if draw.random() < 0.1 else block(draw.uniform(20, 300), mark)
    for printed, next_mark in pages(rows):
        height = sum(row[2] for row in printed)
        assert height <= PAGE_HEIGHT
        assert height > PAGE_HEIGHT / 2 or next_mark in (CHAPTER, MUST_BREAK)
        assert not [row for row in printed[1:] if row[1] in (SPARE_HEADER, MUST_BREAK)]


@pytest.mark.parametrize("used", range(1, 81))
def test_a_broken_table_repeats_its_header_and_leaves_no_short_tail(used):
    made = [printed for printed, _ in pages(block(420) + table(used))]
    counts = [sum(row[2] == 13.5 for row in printed) for printed in made]
    assert sum(counts) == used
    for printed, count in zip(made, counts, strict=True):
        assert sum(row[2] == 37.5 for row in printed) == (count > 0)
        assert count in (0, used) or count > 6


def test_a_block_taller_than_the_page_is_still_broken():
    heights = [sum(row[2] for row in printed) for printed, _ in pages([(1, None, 15)] * 120)]
    assert (len(heights), sum(heights)) == (3, 1800)
    assert max(heights) <= PAGE_HEIGHT
