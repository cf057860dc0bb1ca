"""The words that tables use in each language, which `vocabulary.toml` lists."""

import re
import tomllib
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

_PLAIN_LETTERS = str.maketrans("\u0111\u0142\u0131\u00f8", "dlio")
_ACCENTS = re.compile("[\u0300-\u036f]")
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_NARROW |= {zero + digit: ord("0") + digit for zero in (0x660, 0x6F0) for digit in range(10)}
_NARROW |= {0x3000: ord(" "), 0x3001: ord(","), 0x2212: ord("-")}


class Sense(NamedTuple):
    """One meaning of a phrase. `rank` is its place among the phrases with that meaning."""

    meaning: str
    language: str
    rank: int


def narrow(text: str) -> str:
    """Text with full-width signs, and the digits of other scripts, as their ASCII forms."""
    return text if text.isascii() else text.translate(_NARROW)


def words_of(text: str) -> list[str]:
    """The words of a phrase, in lower case and without accents. `taskName` is two."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    plain = _ACCENTS.sub("", unicodedata.normalize("NFKD", spaced).casefold())
    plain = unicodedata.normalize("NFC", plain.translate(_PLAIN_LETTERS))
    return re.findall(r"[^\W_]+|[#%]", plain)


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    """What is left of a phrase to compare: its words, run together."""
    return "".join(words_of(text))


def senses(topic: str, phrase: str) -> list[Sense]:
    return _index(topic).get(key_of(phrase), []) if len(phrase) <= 100 else []


def meaning(topic: str, phrase: str, languages: Iterable[str] = ()) -> str | None:
    """What a phrase means in the first of `languages` that has it, or else in English.

    Failing both, other languages count if they agree, unless it is one Latin letter.
    """
    found = senses(topic, phrase)
    for language in (*languages, "en") if found else ():
        for sense in found:
            if sense.language == language:
                return sense.meaning
    meanings = {sense.meaning for sense in found}
    is_letter = len(phrase) == 1 and phrase.isascii()
    return meanings.pop() if len(meanings) == 1 and not is_letter else None


def languages_of(headings: Iterable[str]) -> list[str]:
    """The languages that know most of those headings that are not English."""
    counts: Counter[str] = Counter()
    for heading in headings:
        known = {sense.language for sense in senses("heading", heading.partition("(")[0])}
        counts.update(sorted(known - {"en"}) if "en" not in known else ())
    return [language for language, count in counts.items() if count == max(counts.values())]


@cache
def keys(topic: str) -> frozenset[str]:
    """The phrases of a topic that has no meanings to tell apart, in all languages."""
    return frozenset(key_of(x) for each in _data().values() for x in _listed(each.get(topic, "")))


def phrases(topic: str) -> list[str]:
    """The phrases of a topic with meanings, as their keys, in all languages."""
    return list(_index(topic))


@lru_cache(maxsize=256)
def month_number(word: str) -> int:
    """The month that a word names or is short for, or 0."""
    key = key_of(word)
    numbers = {number for name, number in _months() if len(key) > 2 and name.startswith(key)}
    return numbers.pop() if len(numbers) == 1 else 0


def _months() -> Iterator[tuple[str, int]]:
    for each in _data().values():
        for number, forms in enumerate(_listed(each.get("month", "")), 1):
            yield from ((key_of(form), number) for form in forms.split("/"))


@cache
def _index(topic: str) -> dict[str, list[Sense]]:
    index: dict[str, list[Sense]] = {}
    ranks: Counter[str] = Counter()
    for language, each in _data().items():
        for name, text in each.get(topic, {}).items():
            for phrase in _listed(text):
                index.setdefault(key_of(phrase), []).append(Sense(name, language, ranks[name]))
                ranks[name] += 1
    return index


def _listed(text: str) -> list[str]:
    return text.split(", ") if text else []


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
