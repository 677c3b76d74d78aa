"""A file as lines of UTF-8 that end in LF, however it was saved."""

import codecs
import itertools
import re
from collections.abc import Callable, Iterator
from typing import IO

from wlcli.errors import ReadError
from wlcli.formats.text._words import Scanner
from wlcli.formats.text.streams import Allowance, chunks_of, is_silent
from wlcli.support.memory import require_memory
from wlcli.support.wording import byte_size

LONGEST_LINE = 16 << 20
LONGEST_GRAPH_LINE = 1 << 30  # where a whole graph may be one line
HEAD_BYTES = 1 << 16
_PAUSE_SECONDS = 0.5
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a spreadsheet: unpack it, or save it as CSV",
    b"\x28\xb5\x2f\xfd": "zstd compressed: pipe it through zstdcat",
    b"\x93NUMPY": "a numpy array, where text is needed",
}


class Source:
    """Reads forward only, so pipes work."""

    def __init__(self, stream: IO[bytes], name: str, allowance: Allowance | None = None) -> None:
        """A file in an archive has the archive's `allowance`."""
        self.name = name
        self.in_archive = allowance is not None
        self.allowance = allowance or Allowance(name)
        self.notes: list[str] = []
        self.line = 0  # the number of the last line taken
        self.line_limit = LONGEST_GRAPH_LINE
        self.is_pipe = not stream.seekable()
        self._stream = stream
        self._chunks = chunks_of(stream, name, self.allowance, not self.in_archive)
        self.start = next(self._chunks, b"")  # not decoded
        while _is_too_short_to_tell(self.start) and (more := next(self._chunks, b"")):
            self.start += more
        self._blocks = self._whole_lines()
        self._ahead: list[bytes] = []
        self._block = b""
        self._position = 0
        self._as_written: list[bytes] | None = []  # the blocks so far, until a line is taken

    def error(self, cause: str, line: int | None = None) -> ReadError:
        """An error at a line, or in the file as a whole."""
        return ReadError(self.name, line, cause)

    def note_once(self, note: str) -> None:
        """Say something of the file as a whole."""
        if note not in self.notes:
            self.notes.append(note)

    def head(self, size: int = HEAD_BYTES, enough: Callable[[bytes], bool] | None = None) -> bytes:
        """The next lines, at least `size` bytes of them if there are so many, left untaken.

        When a pipe pauses, less will do if `enough` says so.
        """
        self._block, self._position = self._block[self._position :], 0
        while len(self._block) < size:
            paused = enough and self.is_pipe and is_silent(self._stream, _PAUSE_SECONDS)
            if self._block and enough and paused and enough(self._block):
                break
            if not (more := next(self._blocks, b"")):
                break
            self._block += more
        return self._block[: self._block.find(b"\n", size) + 1 or None]

    def blocks_ahead(self) -> list[bytes]:
        """All the remaining lines, in blocks, left untaken."""
        self._block, self._position = self._block[self._position :], 0
        blocks, self._ahead = self._gather(self._blocks, 1, self._ahead), []
        self._blocks = iter(blocks)
        return [self._block, *blocks]

    def next_block(self) -> bytes:
        """Take some whole lines, or nothing at the end. The caller moves `line` on."""
        block = self._block[self._position :] or next(self._blocks, b"")
        self._block, self._position, self._as_written = b"", 0, None
        return block

    def next_line(self) -> bytes | None:
        """Take one line, without its end."""
        if not self._refill():
            return None
        start, self._position = self._position, self._block.index(b"\n", self._position) + 1
        self.line += 1
        return self._block[start : self._position - 1]

    def skip_to(self, line: int) -> None:
        """Take the lines above this one."""
        while self.line < line - 1 and self.next_line() is not None:
            pass

    def content_lines(self, comments: bytes = b"#%") -> Iterator[bytes]:
        """Take lines one at a time, passing over blank ones and comments."""
        while (line := self.next_line()) is not None:
            if line.lstrip()[:1] not in comments:
                yield line

    def feed(self, scanner: Scanner) -> bytes | None:
        """Give lines to the scanner. Takes and returns the first that it declines."""
        while self._refill():
            self._position, self.line = scanner.scan(self._block, self._position, self.line)
            if self._position < len(self._block):
                return self.next_line()
        return None

    def whole(self, growth: int, raw: bool = False) -> bytes:
        """Take all the rest, if there is memory for `growth` times its size."""
        rest = itertools.chain([self.start], self._chunks) if raw else iter(self.next_block, b"")
        return b"".join(self._gather(rest, growth, []))

    def as_written(self, growth: int) -> str:
        """Take all the text, not yet normalised. In some notations a no-break space is a letter."""
        assert self._as_written is not None
        self._gather(itertools.chain([self._block], self._blocks), growth, [])
        return b"".join(self._as_written).decode().replace("\ufeff", "")

    def normalised(self, text: str) -> str:
        """See `normal_form`. A change of accents gets a note."""
        if (normal := normal_form(text)) != _with_plain_spaces(text):
            self.note_once("joined accents to their letters (Unicode NFC)")
        return normal

    def _gather(self, rest: Iterator[bytes], growth: int, parts: list[bytes]) -> list[bytes]:
        size = checked = 0
        for part in rest:
            parts.append(part)
            size += len(part)
            if size > checked * 17 // 16:  # asking the system takes time
                what = f"{self.name}: reading more than {byte_size(checked := size)} of it"
                require_memory(size * growth, what)
        return parts

    def _refill(self) -> bool:
        if self._position == len(self._block):
            self._block, self._position, self._as_written = next(self._blocks, b""), 0, None
        return bool(self._block)

    def _error_ahead(self, cause: str, passed: bytes = b"") -> ReadError:
        lines = self._block.count(b"\n", self._position)
        lines += sum(block.count(b"\n") for block in (*self._ahead, passed))
        return self.error(cause, self.line + lines + 1)

    def _whole_lines(self) -> Iterator[bytes]:
        pending: list[bytes | memoryview] = []
        size, after_return = 0, False
        for chunk in self._ascii_compatible():
            if after_return:
                chunk = chunk.removeprefix(b"\n")
            after_return = chunk.endswith(b"\r")
            if b"\r" in chunk:
                chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            if (zero := chunk.find(b"\0")) >= 0:
                raise self._error_ahead("a zero byte: this is not a text file", chunk[:zero])
            cut = chunk.rfind(b"\n") + 1
            size += chunk.find(b"\n") if cut else len(chunk)
            if size > self.line_limit:
                raise self._error_ahead(f"a line passes the limit of {byte_size(self.line_limit)}")
            if not cut:
                require_memory(3 * size, f"{self.name}: a line of more than {byte_size(size)}")
                pending.append(chunk)
                continue
            block = b"".join([*pending, memoryview(chunk)[:cut]])
            pending, size = [chunk[cut:]], len(chunk) - cut
            yield self._as_utf8(block)
        # DOS editors close a file with Ctrl-Z.
        if last := b"".join(pending).removesuffix(b"\x1a"):
            yield self._as_utf8(last + b"\n")

    def _ascii_compatible(self) -> Iterator[bytes]:
        for mark, kind in _NOT_TEXT.items():
            if self.start.startswith(mark):
                raise self.error(f"this is {kind}")
        if self.start.startswith(b"```") and re.match(rb"```\w{0,12}\s", self.start):
            raise self.error("this is a Markdown code fence: take out the ``` lines", 1)
        chunks = itertools.chain([self.start], self._chunks)
        encoding = _marked_encoding(self.start)
        if encoding is None:
            yield from chunks
            return
        try:
            b"<".decode(encoding, "ignore")  # refuses codecs that are not for text
            for text in codecs.iterdecode(chunks, encoding):
                yield text.encode()
        except (UnicodeError, LookupError) as error:
            raise self.error(f"the text is not valid {encoding.upper()} ({error})") from None

    def _as_utf8(self, block: bytes) -> bytes:
        text = None if block.isascii() else self._decoded(block)
        if self._as_written is not None:
            self._as_written.append(text.encode() if text else block)
        return self.normalised(text).encode() if text else block

    def _decoded(self, block: bytes) -> str:
        try:
            return block.decode()
        except UnicodeDecodeError:
            self.note_once("not UTF-8, so read as Windows-1252")
            western = {
                0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte)
                for byte in range(128, 256)
            }
            return block.decode(errors="surrogateescape").translate(western)


def normal_form(text: str) -> str:
    """The text with its accents composed, and with plain spaces."""
    if text.isascii():
        return text
    import unicodedata

    return unicodedata.normalize("NFC", _with_plain_spaces(text))


def _with_plain_spaces(text: str) -> str:
    """Joined files have byte-order marks inside, and web pages give spaces that do not break."""
    return text.replace("\ufeff", "").replace("\xa0", " ").replace("\u202f", " ")


def _is_too_short_to_tell(start: bytes) -> bool:
    """Binary DIMACS opens with a number alone, and UTF-16 without a mark has an early zero."""
    return len(start) < HEAD_BYTES and (
        len(start) < 2 or b"\0" in start[:2] or start.split(b"\n", 1)[0].strip().isdigit()
    )


def _marked_encoding(start: bytes) -> str | None:
    """The encoding that the first bytes announce, unless it is UTF-8."""
    for mark, encoding in _MARKED_ENCODINGS:
        if start.startswith(mark):
            return encoding
    if b"\0" in start[:2] and len(start) >= 4:
        for encoding in ("utf-16-le", "utf-16-be"):
            text = start[:256].decode(encoding, "ignore")
            mostly_ascii = 2 * sum(map(str.isascii, text)) > len(text)
            if mostly_ascii and not re.search(r"[\0-\x08\x0e-\x19]", text):
                return encoding
    if start.startswith(b"<?xml"):
        declared = re.match(rb"""[^>]{0,80}encoding\s*=\s*["']([\w.-]{1,40})""", start)
        # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        if declared and not declared[1].lower().startswith((b"utf", b"us-ascii", b"ascii")):
            return declared[1].decode()
    return None
