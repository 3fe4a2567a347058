"""From the bytes of a text file to plain text, however it was saved."""

import codecs
import re

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Not Unicode's compatibility forms, which would turn a 2 with a superscript 3 into 23.
_PLAIN = {
    **dict.fromkeys("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060", ""),
    **dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " "),
    **dict.fromkeys("\u201c\u201d\u201e", '"'),
    **dict.fromkeys("\u2018\u2019", "'"),
    "\u2212": "-",
    "\u2026": "...",
    "\u3001": ",",
}
_FENCE = re.compile(r"^```[a-z]* *$", re.MULTILINE)  # left by copying from Markdown
_FULL_WIDTH = re.compile("[\uff01-\uff5e]")
_FULL_WIDTH_SHIFT = 0xFF01 - ord("!")


def plain_text(data: bytes) -> str:
    """The text, with plain digits and signs, and every line ending in one line feed."""
    text = _decode(data).rstrip("\x1a")
    if "\0" in text:
        raise ValueError("this is a binary file, where text is expected")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "`" in text:
        text = _FENCE.sub("", text, count=2)
    if text.isascii():
        return text
    for sign, plain in _PLAIN.items():
        text = text.replace(sign, plain)
    start = 0
    while found := _FULL_WIDTH.search(text, start):
        text, start = text.replace(found[0], chr(ord(found[0]) - _FULL_WIDTH_SHIFT)), found.end()
    return text


def _decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:4096]
    if encoding is None and head.count(0) > len(head) // 4:
        # UTF-16 without a mark: digits leave every other byte zero.
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        if encoding:
            raise ValueError("this is a binary file, or damaged UTF-16 text") from None
        # Code pages agree on digits, and differ only in titles and comments.
        return data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
