"""How one person types: a unit number, their own name, and slips of the thumb."""

import re

from tests.crowd import cast

_NAMES = {word.lower() for name in (*cast.MEMBERS, *cast.UNLISTED, *cast.GUESTS) for word in name.split()}
_KEYS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_UNITS = ("SAR-{} ", "SAR {} ", "Unit {} ", "4{} ", "R{}: ")
_OWN_NAME = ("{first} here, {{}}", "{first} - {{}}", "{last} {{}}", "This is {first}. {{}}", "{{}} -{first}")


class Style:
    def __init__(self, name, random):
        self.random = random
        unit = random.choice(_UNITS).format(random.randint(10, 59)) + "{}"
        signed = random.choice(_OWN_NAME).format(first=name.split()[0], last=name.split()[-1])
        [self._frame] = random.choices(("{}", unit, signed), (4, 1, 1))
        self._slips = random.choice((0, 0, 0.1, 0.3))

    def typed(self, words):
        """The words as this person would send them. A command, or a bare Y or N, is left alone."""
        if words.startswith("/") or len(words) < 2:
            return words
        if self.random.random() < self._slips:
            words = self._slip(words)
        return self._frame.format(words) if self.random.random() < 0.7 else words

    def _slip(self, words):
        """One letter dropped, doubled, swapped or missed, in a word that a person could still read."""
        long = [found for found in re.finditer(r"[A-Za-z]{5,}", words) if found[0].lower() not in _NAMES]
        if not long:
            return words
        word = self.random.choice(long)
        at = self.random.randrange(word.start() + 1, word.end() - 1)
        this, following = words[at : at + 2]
        row = next(row for row in _KEYS if this.lower() in row)
        beside = row[abs(row.index(this.lower()) - 1)]
        slip = self.random.choice((following, this * 2 + following, following + this, beside + following))
        return words[:at] + slip + words[at + 2 :]
