"""Other programs' dictionaries.

Each module has `read(text)`, which gives a `Row` for each pronunciation or bad line, and
`write(entries, base)`, which gives the text of `base` with what it lacks of the entries.
"""
