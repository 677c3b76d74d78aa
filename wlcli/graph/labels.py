"""Labels as canonical text: two labels are equal exactly when their texts are.

Digests hash these texts and formula files hold them, so they can never change.
"""

import numbers
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import WLError
from wlcli.graph import Labels
from wlcli.support.memory import require_memory
from wlcli.support.wording import counted, excerpt

NO_LABEL = ""
NO_LABEL_WORD = "none"  # where an empty text could not be seen: in tuples, bundles and formulas
DEEPEST = 32
STRING = r'"(?:[^"\\]|\\.)*+"'  # the pattern of one in a label
_PLAIN_EXPONENT = 20
_FEW_ITEMS = 200  # a loop over so many takes less time than numpy takes to start sorting
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,9}))?", re.ASCII)
_NOT_FINITE = {"nan": "nan", "inf": "inf", "+inf": "inf", "-inf": "-inf"}


def number_text(word: str) -> str | None:
    """The canonical text of a decimal number, exactly, or None if the word is not one.

    >>> [number_text(word) for word in ("1.0", "-0.0", "+2.50e1", ".5", "1e30", "1x")]
    ['1', '0', '25', '0.5', '1e30', None]
    """
    match = _DECIMAL.fullmatch(word)
    if not match:
        return None
    sign, whole, fraction, power = match.groups("")
    significant = (whole + fraction).lstrip("0")
    digits = significant.rstrip("0")
    if not digits:
        return "0"
    exponent = int(power or 0) - len(fraction) + len(significant) - len(digits)
    if abs(exponent) > _PLAIN_EXPONENT:
        text = f"{digits}e{exponent}"
    elif exponent >= 0:
        text = digits + "0" * exponent
    else:
        text = f"{digits[:exponent] or 0}.{digits[exponent:].zfill(-exponent)}"
    return "-" + text if sign == "-" else text


def word_label(word: str) -> str:
    """The label that a word of an untyped text file stands for."""
    if not word:
        return NO_LABEL
    return number_text(word) or _NOT_FINITE.get(word.lower()) or value_label(word)


def is_padded(word: str) -> bool:
    """Whether it is digits with a leading zero, which may be a number or a code."""
    return word[:1] == "0" and len(word) > 1 and word.isdigit() and word.isascii()


def word_labels(
    words: Sequence[str],
    codes: NDArray[np.int32] | None,
    notes: list[str],
    graphs: NDArray[Any] | None = None,
) -> Labels:
    """Labels from the distinct words of one attribute: item i has words[codes[i]], or words[i].

    `01` is the number 1, unless its graph spells that number in another way too. Then zeros
    matter there, and all its padded words are strings. `graphs` says which graph each item is in.
    """
    texts = list(map(word_label, words))
    if not any(map(is_padded, words)):
        return make_labels(texts, codes)
    codes = np.arange(len(words), dtype=np.int32) if codes is None else codes
    owners = np.zeros(len(codes), np.int64) if graphs is None else graphs.astype(np.int64)
    padded = np.array(list(map(is_padded, words)))
    owner, word = np.divmod(np.unique(owners << 32 | codes), 1 << 32)
    values = owner << 32 | make_labels(texts).codes[word]
    _, value, spellings = np.unique(values, return_inverse=True, return_counts=True)
    clashing = padded[word] & (spellings[value] > 1)
    as_strings = padded[codes] & np.isin(owners, owner[clashing])
    if clashing.any():
        first = word[clashing][0]
        other = word[(value == value[clashing][0]) & (word != first)][0]
        both = f"{excerpt(words[first])} and {excerpt(words[other])}"
        notes.append(f"{both} are different labels, so digits with leading zeros count as strings")
    if len(as_numbers := codes[padded[codes] & ~as_strings]):
        first = as_numbers[0]
        notes.append(f"read the label {excerpt(words[first])} as the number {texts[first][:40]}")
    used, places = np.unique(codes + len(words) * as_strings, return_inverse=True)
    texts += map(value_label, words)
    return make_labels([texts[code] for code in used.tolist()], places.astype(np.int32))


def value_label(value: object, depth: int = 0) -> str:
    """The label that a Python value stands for. A float counts as its shortest decimal form."""
    if value is None:
        return NO_LABEL
    if isinstance(value, str):
        import json  # slow to import, and most graphs have no labels

        return json.dumps(value)
    if isinstance(value, bool | np.bool_ | numbers.Integral):
        return word_label(str(int(value)))
    if isinstance(value, np.ndarray):
        return value_label(list(value) if value.ndim else value[()], depth)
    if isinstance(value, tuple | list) and depth < DEEPEST:
        return tuple_label([value_label(item, depth + 1) for item in value])
    if isinstance(value, numbers.Number):
        word = str(value).replace("Infinity", "inf")
        if text := number_text(word) or _NOT_FINITE.get(word.lower()):
            return text
    if depth < DEEPEST and (text := _object_label(value, depth + 1)):
        return text
    raise WLError(
        f"this {type(value).__name__} cannot be a label: use a number, a string, an Enum, or "
        f"tuples, frozensets and frozen dataclasses of them, at most {DEEPEST} deep"
    )


def _object_label(value: object, depth: int) -> str | None:
    from wlcli.graph.object_labels import kind_and_parts

    if isinstance(value, frozenset | set):
        return record_label("set", sorted({value_label(item, depth) for item in value}))
    if isinstance(value, complex) and not value.imag:
        return value_label(value.real)
    if isinstance(value, numbers.Rational):
        places = int(value.denominator).bit_length()
        if 10**places % value.denominator == 0:  # it equals a decimal
            return number_text(f"{value.numerator * 10**places // value.denominator}e-{places}")
    found = kind_and_parts(value)
    return found and record_label(found[0], [value_label(part, depth) for part in found[1]])


def tuple_label(texts: Iterable[str]) -> str:
    """The label that is a sequence of labels."""
    return "(" + ",".join(text or NO_LABEL_WORD for text in texts) + ")"


def record_label(kind: str, texts: Iterable[str]) -> str:
    """The label of a value that is made of others, and equals no tuple.

    >>> record_label("set", ["1", "2"])
    '"set"(1,2)'
    """
    return value_label(kind) + tuple_label(texts)


def bundle_label(counts: Mapping[str, int]) -> str:
    """The one label of parallel edges, from how many there are with each label.

    >>> bundle_label({"5": 1}), bundle_label({"5": 1, NO_LABEL: 2})
    ('5', '{2*none,1*5}')
    """
    if sum(counts.values()) == 1:
        return next(iter(counts))
    return "{" + ",".join(f"{counts[t]}*{t or NO_LABEL_WORD}" for t in sorted(counts)) + "}"


def bundle_size(text: str) -> int:
    """How many parallel edges an arc with this label stands for."""
    if not text.startswith("{"):
        return 1
    return sum(int(count or 0) for count in re.findall(rf"{STRING}|(\d+)\*", text))


def make_labels(texts: Sequence[str], codes: NDArray[np.int32] | None = None) -> Labels:
    """Labels in which item i has texts[codes[i]], or texts[i]. The texts may repeat."""
    distinct: dict[str, int] = {}
    renumbered = np.array([distinct.setdefault(text, len(distinct)) for text in texts], np.int32)
    return Labels(renumbered if codes is None else renumbered[codes], list(distinct))


def with_strings(labels: Labels | None, change: Callable[[str], str]) -> Labels | None:
    """The labels after a change to each string in them that is not ASCII."""
    if labels is None or not any("\\u" in text for text in labels.texts):
        return labels
    import json

    def changed(string: re.Match[str]) -> str:
        return json.dumps(change(json.loads(string[0])))

    texts = [re.sub(STRING, changed, text) if "\\u" in text else text for text in labels.texts]
    return make_labels(texts, labels.codes)


def some_labels(labels: Labels, items: slice | NDArray[np.intp]) -> Labels:
    """The labels of some of the items, with only the texts that those use."""
    codes = labels.codes[items]
    if len(codes) <= _FEW_ITEMS:
        renumbered: dict[int, int] = {}
        own = [renumbered.setdefault(code, len(renumbered)) for code in codes.tolist()]
        return Labels(np.array(own, np.int32), [labels.texts[code] for code in renumbered])
    used, places = np.unique(codes, return_inverse=True)
    return Labels(places.astype(np.int32), [labels.texts[code] for code in used.tolist()])


def joint_labels(parts: Sequence[Labels]) -> Labels:
    """One label for each item from several: their tuple, or none where the item has none."""
    if len(parts) == 1:
        return parts[0]
    codes = np.zeros(len(parts[0].codes), np.int64)
    for part in parts:
        keys = codes << 32 | part.codes
        _, examples, codes = np.unique(keys, return_index=True, return_inverse=True)
    columns = [[part.texts[code] for code in part.codes[examples].tolist()] for part in parts]
    size = sum(sum(map(len, column)) for column in columns)  # a long part may stand in them all
    require_memory(size, f"joining the attributes into {counted(len(examples), 'label')}")
    rows = zip(*columns, strict=True)
    texts = [tuple_label(row) if any(row) else NO_LABEL for row in rows]
    return make_labels(texts, codes.astype(np.int32))


def shared_codes(
    first: Labels | None, second: Labels | None, count: int
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """The codes of two labellings of `count` items each, in one numbering."""
    numbering = {NO_LABEL: 0}

    def renumbered(labels: Labels | None) -> NDArray[np.int32]:
        if labels is None:
            return np.zeros(count, np.int32)
        table = [numbering.setdefault(text, len(numbering)) for text in labels.texts]
        return np.array(table, np.int32)[labels.codes]

    return renumbered(first), renumbered(second)
