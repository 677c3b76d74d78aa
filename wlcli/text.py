"""Users' text and counts, made fit to show."""


def printable(value: object) -> str:
    r"""The value as text, with whatever a terminal would act on written as an escape.

    >>> print(printable("é\x1b[31m"))
    é\x1b[31m
    """
    text = str(value)
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def counted(count: int, singular: str, plural: str = "") -> str:
    """A count with its noun.

    >>> counted(1200, "vertex", "vertices"), counted(1, "edge")
    ('1,200 vertices', '1 edge')
    """
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"
