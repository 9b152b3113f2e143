"""Turns any text into ASCII that pdflatex prints as that text, with no package."""

from __future__ import annotations

import re
import unicodedata
import warnings

_SPECIAL = {
    **{character: "\\" + character for character in "#%&_"},
    # These come from the maths and typewriter fonts, which every installation has as outlines.
    **{character: f"${character}$" for character in "<>|"},
    **{character: rf"\texttt{{\symbol{{{ord(character)}}}}}" for character in '\\{}$^~"`'},
    # At the start of a row, these would be read as an argument of the command before it.
    "[": "{[}",
    "*": "{*}",
    **{"ß": r"{\ss}", "æ": r"{\ae}", "Æ": r"{\AE}", "œ": r"{\oe}", "Œ": r"{\OE}", "ø": r"{\o}"},
    **{"Ø": r"{\O}", "ł": r"{\l}", "Ł": r"{\L}", "\u0131": r"{\i}", "°": r"$^\circ$"},
    **{"\u2013": "{--}", "—": "{---}", "\u2018": "{`}", "\u2019": "{'}", "“": "{``}", "”": "{''}"},
    **{"\u00d7": r"$\times$", "±": r"$\pm$", "≤": r"$\le$", "≥": r"$\ge$", "→": r"$\to$"},
    **{"∞": r"$\infty$", "²": "$^2$", "³": "$^3$", "\u2212": "$-$", "·": r"$\cdot$"},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
# The Greek letters that TeX has commands for. The others look like Latin ones.
_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|"
    "upsilon|phi|chi|psi|omega|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega"
)


def escape(text: str) -> str:
    """A character that LaTeX's own fonts lack becomes its code, such as [U+4E2D]."""
    escaped = "".join(map(_character, unicodedata.normalize("NFC", text)))
    if re.search(r"\{\[\}U\+", escaped) and not text.isascii():
        warnings.warn(
            f'pdflatex cannot print all of "{text}", so the table has codes', stacklevel=2
        )
    return escaped


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if not character.isprintable():
        return " "
    if character in "-'":
        # Braces keep two of them from forming a dash or a quotation mark.
        return character + "{}"
    if character.isascii():
        return character
    base, *marks = list(unicodedata.normalize("NFKD", character))
    if base.isascii() and base.isalpha() and all(mark in _ACCENTS for mark in marks):
        for mark in marks:
            base = rf"\{_ACCENTS[mark]}{{{base}}}"
        return base
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(base, "")):
        name = greek[2].replace("LAMDA", "LAMBDA")
        name = name.lower() if greek[1] == "SMALL" else name.capitalize()
        if _GREEK.fullmatch(name):
            return f"$\\{name}$"
    return f"{{[}}U+{ord(character):04X}]"
