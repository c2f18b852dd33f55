"""One module per 計算書, each with a `write(book)` in the terms of the page kit."""
