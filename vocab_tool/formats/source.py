"""A file as people really save it: packed or not, and in whatever encoding."""

import codecs
import errno
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path

from vocab_tool.errors import BadInput
from vocab_tool.formats import garbling
from vocab_tool.messages import Message, Option
from vocab_tool.model import limits
from vocab_tool.model.wording import quoted

STANDARD_INPUT = "-"
# Before the name of a code page, it asks for the garbling by that page to be undone.
_GARBLED = "garbled-"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)["']""")
_SAMPLE_SIZE = 200_000
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_PUNCTUATION = re.compile("[‘’‚“”„–—…•«»·×´\xa0\xad]")
_SIGNS = "°§©®™€£¥÷±µ²³¹¼½¾¡¿ºª№"
_WESTERN = "äöüßé àâçéèêëîïôùûüœ áéíóúñü ãõáâàçéêíóôú àèéìòùíóúï åæøäöéó áéíóúýþðæö äöüõšž"
_CENTRAL = "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ äöüß"


@dataclass(frozen=True)
class Source:
    """`name` is for messages. `suffix` is the extension in lower case, without a final `.gz`."""

    name: str
    data: bytes
    suffix: str = ""
    encoding: str | None = None
    # Whether to look for garbled letters: only where a person can answer by naming an encoding.
    is_screened: bool = False

    def text(self, remarks: list[str] | None = None) -> str:
        """The content with its line ends as they are. A guessed encoding is remarked on."""
        named = (self.encoding or "").lower()
        if (page := named.removeprefix(_GARBLED)) != named and page in garbling.CODE_PAGES:
            return garbling.mended(self._decoded(None, remarks), page)
        text = self._decoded(self.encoding, remarks)
        if self.is_screened and named not in ("utf-8", "utf8") and (found := garbling.find(text)):
            if found.is_throughout:
                raise BadInput(self._garbled(found))
            if remarks is not None:
                remarks.append(self._garbled(found))
        return text

    def _garbled(self, found: garbling.Garbling) -> Message:
        where = f"{self.name}, line {found.line}"
        example = f"{quoted(found.word)} stands for {quoted(found.meant)}"
        mend = Option("encoding", _GARBLED + found.code_page)
        if not found.is_throughout:
            return Message(f"{where}: some letters look garbled: {example}. ", mend, " mends them.")
        return Message(
            f"{where}: the letters are garbled: {example}. The > of an older PowerShell does that "
            "to UTF-8, and ",
            Option("output"),
            " writes a file without it.\nTo mend the letters, add ",
            mend,
            ". To take them as they are, add ",
            Option("encoding", "utf-8"),
            ".",
        )

    def _decoded(self, named: str | None, remarks: list[str] | None) -> str:
        data = self.data
        encoding = next((name for mark, name in _MARKS if data.startswith(mark)), named)
        if not encoding and data[:200].count(0) > max(len(data[:200]) // 20, 1):
            encoding = (
                "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
            )
        try:
            return data.decode(encoding or self._declared_or_utf8()).lstrip("\ufeff")
        except LookupError:
            raise BadInput(f"{self.name}: {encoding} is no known encoding. Try cp1252.") from None
        except UnicodeDecodeError as error:
            if encoding:
                raise self._undecodable(error, f"is not {encoding.removesuffix('-sig')}") from None
            encoding = self._legacy_encoding(error)
        if remarks is not None:
            remarks.append(
                Message(
                    f"{self.name} is not UTF-8, and was read as {encoding}. If letters look "
                    "wrong, name the right one with ",
                    Option("encoding"),
                    ".",
                )
            )
        return data.decode(encoding)

    def _declared_or_utf8(self) -> str:
        declared = _DECLARED.match(self.data)
        name = declared[1].decode().lower() if declared else "utf-8"
        if name.startswith("utf"):
            return "utf-8"
        try:
            self.data.decode()  # saved again as UTF-8 under its old declaration
        except UnicodeDecodeError:
            return name
        return "utf-8"

    def _legacy_encoding(self, error: UnicodeDecodeError) -> str:
        sample = self.data[:1_000_000].decode(errors="replace")
        if sum(not char.isascii() for char in sample) > 2 * sample.count("\ufffd"):
            raise self._undecodable(error, "is not UTF-8, though most of the file is")
        if encoding := guess(self.data):
            return encoding
        raise self._undecodable(error, "is in no encoding that could be recognised")

    def _undecodable(self, error: UnicodeDecodeError, cause: str) -> BadInput:
        line = self.data.count(b"\n", 0, error.start) + 1
        return BadInput(
            f"{self.name}, line {line}: the text {cause}. Save the file as UTF-8, or name its "
            "encoding with ",
            Option("encoding"),
            ".",
        )

    def start(self, size: int = 100_000) -> bytes:
        """The first bytes, for telling the format. ASCII reads the same in UTF-8, 16 and 32."""
        return self.data[:size].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")


@dataclass(frozen=True)
class Upload:
    """A file that came without a path."""

    name: str
    data: bytes

    def __str__(self) -> str:
        return self.name


def name_of(path: str | Path | Upload) -> str:
    return "standard input" if str(path) == STANDARD_INPUT else str(path)


def read(
    path: str | Path | Upload, encoding: str | None = None, *, screened: bool = True
) -> Source:
    """`-` is standard input."""
    name = name_of(path)
    try:
        if isinstance(path, Upload):
            data = path.data
        elif str(path) == STANDARD_INPUT:
            data = sys.stdin.buffer.read(limits.FILE_SIZE + 1)
        elif Path(path).stat().st_size > limits.FILE_SIZE:
            raise _too_large(name, "is", limits.FILE_SIZE)
        else:
            with Path(path).open("rb") as file:
                data = file.read(limits.FILE_SIZE + 1)
    except IsADirectoryError:
        raise BadInput(f"{name} is a folder. Name the files in it.") from None
    except OSError as error:
        # Windows calls a name invalid that has a wildcard, or is a web address.
        if error.errno in (errno.ENOENT, errno.EINVAL):
            hint = "Download it first." if "://" in name else "Check the name and the folder."
            raise BadInput(f"{name}: there is no such file. {hint}") from None
        raise BadInput(f"{name} cannot be read: {error.strerror}.") from None
    if len(data) > limits.FILE_SIZE:
        raise _too_large(name, "is", limits.FILE_SIZE)
    if data.startswith(b"\x1f\x8b"):
        data = _unpacked(name, data)
    suffix = Path(str(path).lower().removesuffix(".gz")).suffix
    return Source(name, data, suffix, encoding, screened)


def with_folders_opened(paths: Iterable[Path | Upload]) -> Iterator[Path | Upload]:
    """A folder stands for the XML files in it."""
    for path in paths:
        if isinstance(path, Upload) or not path.is_dir():
            yield path
            continue
        inside = sorted(p for p in path.rglob("*") if p.name.lower().endswith((".xml", ".xml.gz")))
        visible = [p for p in inside if p.is_file() and not p.name.startswith(".")]
        if not visible:
            raise BadInput(f"the folder {path} holds no .xml file. Name the files to read.")
        yield from visible


def _latin(alphabets: str, words: list[str]) -> float:
    """The share of words whose letters are those of one language."""
    languages = [set(alphabet) for alphabet in alphabets.split()]

    def is_sound(word: str) -> bool:
        if len(_PUNCTUATION.sub("", word)) > 2 and not any(map(str.isascii, word)):
            return False
        return all(is_spelt(part.strip(_SIGNS)) for part in _PUNCTUATION.split(word))

    def is_spelt(part: str) -> bool:
        foreign = {char for char in part.replace("İ", "i").lower() if not char.isascii()}
        return not foreign or (_is_cased(part) and any(foreign <= known for known in languages))

    return sum(map(is_sound, words)) / len(words)


def _alphabet(commonest: str, words: list[str]) -> float:
    """Near 1 if these letters make up three quarters of the text, as they do in their language."""
    sound = "".join(w for w in words if _is_cased(w) and not any(map(str.isascii, w))).lower()
    return min(sum(char in commonest for char in sound) / sum(map(len, words)) / 0.75, 0.99)


def _east_asian(encoding: str, first: int, last: int, words: list[str]) -> float:
    """The share of characters in everyday use, which these encodings keep in one range."""
    codes = [char.encode(encoding, "replace") for word in words for char in word]
    leads = [code[0] if len(code) == 2 else 0 for code in codes if not code.isascii()]
    # Accented letters in Latin words make such characters by chance, with the letter after them.
    apart = sum(not word[0].isascii() or not word[-1].isascii() for word in words) / len(words)
    whole = sum(not any(map(str.isascii, word)) for word in words) / len(words)
    return sum(first <= lead <= last for lead in leads) / max(len(leads), 1) * (apart + whole) / 2


_CYRILLIC = partial(_alphabet, "оеаинтсрвлкіп")
# Of two that read equally well, the first is taken.
_CODE_PAGES: dict[str, Callable[[list[str]], float]] = {
    "cp1252": lambda words: _latin(_WESTERN, words) + 0.05,
    "mac-roman": partial(_latin, _WESTERN),
    "cp850": partial(_latin, _WESTERN),
    "cp1250": partial(_latin, _CENTRAL),
    "iso8859-2": partial(_latin, _CENTRAL),
    "cp1254": partial(_latin, "çğıöşüâî"),
    "cp1257": partial(_latin, "āčēģīķļņšūž ąčęėįšųūž"),
    "cp949": partial(_east_asian, "euc-kr", 0xB0, 0xC8),
    "gbk": partial(_east_asian, "gb2312", 0xA1, 0xD7),
    "big5": partial(_east_asian, "big5", 0xA1, 0xC6),
    "cp932": partial(_east_asian, "cp932", 0x81, 0x98),
    "cp1251": _CYRILLIC,
    "koi8-r": _CYRILLIC,
    "cp1253": partial(_alphabet, "αάοόιίεέτσςνηήρκ"),
    "cp1255": partial(_alphabet, "יוהמלארתבשנ"),
    "cp1256": partial(_alphabet, "اليمونرتةبعد"),
}
# The branches that `tree` draws, which are the same bytes in every code page of a console.
_BRANCH = re.compile(rb"^[\xb3 ]*+[\xc0\xc3]\xc4{3}", re.MULTILINE)
_CONSOLE_PAGES: dict[str, Callable[[list[str]], float]] = {
    "cp850": partial(_latin, _WESTERN),
    "cp852": partial(_latin, _CENTRAL),
    "cp866": _CYRILLIC,
}


def guess(data: bytes) -> str | None:
    """The name of an encoding in which the data can be read."""
    scores = {}
    is_drawn = len(_BRANCH.findall(data[:_SAMPLE_SIZE])) > 1
    for encoding, score in (_CONSOLE_PAGES if is_drawn else _CODE_PAGES).items():
        try:
            text = (_BRANCH.sub(b"", data) if is_drawn else data).decode(encoding)
        except UnicodeDecodeError:
            continue
        start = found.start() if (found := re.search(r"[^\x00-\x7f]", text)) else 0
        sample = text[max(start - 50, 0) : start + _SAMPLE_SIZE]
        words = [word for word in _WORD.findall(sample) if not word.isascii()][:2000]
        scores[encoding] = score(words) if words else 0
        if scores[encoding] > 1:
            break
    best = max(scores, key=scores.__getitem__)
    if scores[best] > 0.7 or is_drawn:
        return best
    from charset_normalizer import from_bytes

    detected = from_bytes(data).best()
    return detected.encoding if detected else None


def _unpacked(name: str, data: bytes) -> bytes:
    parts, room = [], limits.UNPACKED_SIZE
    while data.startswith(b"\x1f\x8b"):
        stream = zlib.decompressobj(wbits=31)
        try:
            parts.append(stream.decompress(data, room + 1))
        except zlib.error:
            parts.append(b"")
        room -= len(parts[-1])
        if room < 0:
            raise _too_large(name, "unpacks to", limits.UNPACKED_SIZE)
        if not stream.eof:
            raise BadInput(f"{name}: the gzip file is damaged or cut short. Get a fresh copy.")
        data = stream.unused_data
    return b"".join(parts)


def _too_large(name: str, verb: str, limit: int) -> BadInput:
    return BadInput(
        f"{name} {verb} more than the limit of {limit // limits.MEGABYTE} MB. "
        "Split it into several schemes."
    )


def _is_cased(word: str) -> bool:
    """Whether it is all capitals, or has inner ones only among ASCII, as in McLéod."""
    inner = (a + b for a, b in pairwise(word) if b.isupper())
    return word.replace("ß", "").isupper() or all(map(str.isascii, inner))
