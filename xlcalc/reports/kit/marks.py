"""What a printed sheet tells `xlcalc.book.layout` in the columns beside its print area."""

from xlcalc.reports.kit.names import KEEP_WITH_PREVIOUS, MAY_BREAK, MUST_BREAK

COLUMNS = 12
SHOWN, BREAK, LINK, LEVEL = range(COLUMNS + 2, COLUMNS + 6)

# Where a page may start, beyond the three marks that every format has.
SECTION = 3  # a good place
RELUCTANT = 4  # only to save a page from being half empty
SPARE_HEADER = 5  # inside a table: the row is printed only at the top of a page
CHAPTER = 6  # a good place, and the page before it may be short
_STRENGTH = (KEEP_WITH_PREVIOUS, SPARE_HEADER, RELUCTANT, MAY_BREAK, SECTION, CHAPTER, MUST_BREAK)

PLACE = "xlcalc_place_"  # one name per heading; a row's LINK cell holds the name that it leads to
LINKS = "xlcalc_links"  # rows of (LINK, LEVEL), over the contents and the summary
LAST_CHAPTER = "xlcalc_last_chapter"  # for numbering the next report in a binding
FIRST_PAGE = "use_first_page"
CONTENTS_PAGES = "xlcalc_contents_pages"  # the contents' page numbers, which the layout writes


def stronger(a: int, b: int) -> int:
    return max(a, b, key=_STRENGTH.index)
