"""What the characters of typeset text stand for in code."""

import unicodedata


def _decomposed(characters: str) -> dict[str, str]:
    return {character: unicodedata.normalize("NFKC", character) for character in characters}


def _between(first: int, last: int) -> str:
    return "".join(filter(str.isalpha, map(chr, range(first, last + 1))))


# Other bold letters stay as they are, since a paper may use a bold and an italic x for two things.
_LETTERS = _decomposed("ﬀﬁﬂﬃﬄﬅﬆℎⅈⅉ𝐢𝐣𝐤𝒊𝒋𝒌" + _between(0x1D434, 0x1D467) + _between(0x1D6E2, 0x1D714))
_PLAIN = {
    **dict.fromkeys("−–‐‑‒﹣－", "-"),
    **dict.fromkeys("×·⋅∙•∗⁎\u2062", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("’‚", "'"),
    # Invisible characters, and the mark with which DOS ends a file.
    **dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\x1a", " "),
    **_decomposed("０１２３４５６７８９．（）［］｛｝，；：＝＋＊／＜＞\u037e"),
    **_LETTERS,
    "ˆ": "^",
    "˜": "~",
    "∶": ":",
}
TO_PLAIN = str.maketrans(_PLAIN)
# One character for one, so that every place in the text stays where it is.
TO_OUTLINE = str.maketrans({typeset: plain[0] for typeset, plain in _PLAIN.items()})

SYMBOLS = {
    **dict.fromkeys("≤⩽", "<="),
    **dict.fromkeys("≥⩾", ">="),
    **dict.fromkeys("→↦", "->"),
    "≠": "<>",
    "≔": ":=",
    "‘": "'",
    "∞": "infinity",
}
CONSTANTS = {"π": "Pi"}

# These two are the insides of character classes. Python counts most of their members as letters.
SUPERSCRIPTS = "²³¹⁰-ⁿʰ-ʸˠ-ˤᴬ-ᵡᵸᶛ-ᶿⱽ"
NOT_LETTERS = SUPERSCRIPTS + "ªº¼-¾⅐-⅟↉①-⓿ʹ-˿０-９" + "".join(_LETTERS)

_HINTS = {
    "—": "write `-`",
    "√": "write `sqrt(...)`",
    "±": "write the two cases, one with `+` and one with `-`",
    "†": "write `HermitianTranspose(A)` or `pinv(A)`",
    "…": "write `..` for a range, or `seq` for a sequence",
    "´": "write `'`",
    **dict.fromkeys("′″ʹ", "write `diff(f, x)` or `D(f)`"),
    **dict.fromkeys("°º", "angles are in radians: write `*Pi/180`"),
    **dict.fromkeys("⟨⟩", "write `<` and `>`"),
    **dict.fromkeys("\0\ufffd", "this may not be a text file; save it as UTF-8"),
}


def advice_for(character: str) -> str | None:
    """What to write in place of a character that has no meaning in code."""
    plain = unicodedata.normalize("NFKC", character).replace("⁄", "/")
    if character in _HINTS:
        return _HINTS[character]
    if not character.isprintable():
        return "delete this invisible character"
    return f"write `{plain}`" if plain != character and plain.isascii() else None


def lowered(superscript: str) -> str:
    """The plain characters for a run of superscripts."""
    return unicodedata.normalize("NFKC", superscript).translate(TO_PLAIN)
