"""Chooses the Windows code page in which text that is not Unicode reads most like a language."""

import itertools
import re
from collections import Counter

# The letters beyond ASCII of each language. The first wins a tie.
_LATIN = (
    ("cp1252", "äöüßé"),
    ("cp1252", "àâçéèêëîïôùûüœ"),
    ("cp1252", "áéíñóúü"),
    ("cp1252", "áâãàçéêíóôõú"),
    ("cp1252", "àèéìòù"),
    ("cp1252", "åäæöøé"),
    ("cp1254", "çğıöşüâîûéİ"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áčďéěíňóřšťúůýž"),
    ("cp1250", "áéíóöőúüű"),
    ("cp1250", "ăâîşţ"),
    ("cp1250", "čćđšž"),
    ("cp1252", "áðéíóúýþæö"),
    ("cp1257", "ąčęėįšųūž"),
    ("cp1257", "āčēģīķļņšūž"),
)
# Other scripts fill whole words, and are told apart by their commonest letters.
_SCRIPTS = (
    ("cp1251", "оеаинтсрвлкыйя"),
    ("cp1253", "αοιετνυρσςκπμάέίόή"),
    ("cp1255", "יוהאלמרבתשנ"),
    ("cp1256", "اليمونرتبةع"),
)
_TURKISH_ONLY = "ğışĞİŞ"
_WORD = re.compile(rb"[A-Za-z]?[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
_WORDS_SAMPLED = 2000


def best_code_page(content: bytes, expected: str = "") -> str:
    """A page in which every letter beyond ASCII is among the `expected` ones wins outright."""
    beyond = bytes(sorted(set(content) - set(range(128))))
    for page, _ in (*_LATIN, *_SCRIPTS):
        if set(beyond.decode(page, errors="replace")) <= set(expected):
            return page
    found = itertools.islice(_WORD.finditer(content), _WORDS_SAMPLED)
    words = Counter(match[0] for match in found)
    best, best_score = "cp1252", float("-inf")
    for language in (*_LATIN, *_SCRIPTS):
        page, letters = language
        fit = _latin_fit if language in _LATIN else _script_fit
        try:
            score = sum(count * fit(word.decode(page), letters) for word, count in words.items())
        except UnicodeDecodeError:
            continue
        if score > best_score:
            best, best_score = page, score
    return best


def _latin_fit(word: str, letters: str) -> float:
    foreign = [c for c in word if not c.isascii()]
    if len(foreign) == len(word) > 1:
        return 0
    known = sum(c in letters or c.lower() in letters for c in foreign)
    return known + 0.25 * sum(c in _TURKISH_ONLY and c in letters + "ĞŞ" for c in foreign)


def _script_fit(word: str, common: str) -> float:
    if len(word) < 2 or any(c.isascii() for c in word):
        return 0
    return sum(1 if c.lower() in common else 0.3 * c.isalpha() for c in word)
