"""What the words of a column header say about the column."""

import re
import unicodedata


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_UNIT_WORDS = {
    "year": "year years yr yrs an annee ano anno jahr jaar rok ar vuosi год 年 season winter",
    "month": "month months mo mon mois monat mes maand",
    "week": "week weeks wk semaine woche semana",
    "day": "day days d jour jours tag tage dia dias doy",
    "hour": "hour hours h hr hrs heure heures stunde stunden hora horas",
    "minute": "minute minutes min mins",
    "second": "second seconds s sec secs",
    "generation": "generation generations gen",
    "step": "t time step steps",
}
UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
# These mean a unit only after a word for time, as in "Time (min)": alone, min is a minimum.
_SHORT_UNITS = _words("d h s min mins sec secs second seconds mo mon gen")
_TIME = _words("date dates datum fecha timestamp datetime period temps zeit tiempo elapsed")
_COUNT = _words(
    "n nt count counts counted population pop popn abundance number numbers num size individuals "
    "value estimate anzahl bestand effectif effectifs nombre poblacion conteo abundancia aantal"
)
_BESIDE_COUNT = _words("total estimated est observed obs annual census of t")
_LABEL = _words(
    "site species region country entity plot location locality state county colony well strain "
    "treatment replicate rep sex transect station lake island herd series taxon zone place park "
    "tank flask group name binomial territory district province city id"
)
_BESIDE_LABEL = _words("id no nr number name code common scientific study")
_REMARK = _words(
    "note notes comment comments remark remarks observer observers flag flags source status "
    "quality weather method recorder surveyor"
)
_ROW_NUMBER = _words("row rownames index no nr id obs record unnamed x")
_SETTING = _words("temp temperature lat latitude lon long longitude")
_TOTAL = re.compile(
    r"(grand |sub ?)?(totals?|sum|summe|gesamt|totaal|totale|insgesamt)|mean|average"
)


def fold(text: str) -> str:
    """`text` without case or accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if not unicodedata.combining(c))


def tokens(name: str) -> list[str]:
    """The words and numbers of a header, be it `Survey year`, `survey_year` or `SurveyYear`."""
    return re.findall(r"[^\W\d_]+|\d+", fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name)))


def _core(name: str) -> list[str]:
    """The tokens outside brackets."""
    return tokens(re.sub(r"[(\[].*[)\]]", " ", name)) or tokens(name)


def names_time(name: str) -> bool:
    """Whether a header is that of a time: `Survey year` is, `Deer per year` and `Day 3` are not."""
    words = _core(name)
    if "°" in name or "per" in words or "/" in name.partition("(")[0] or len(words) > 4:
        return False
    if any(word.isdigit() for word in words) or mentions_count(" ".join(words[:1])):
        return False
    return any(
        word in _TIME
        or (word in UNITS and word not in _SHORT_UNITS and (len(word) > 2 or words[0] == word))
        or word in ("yr", "wk", "hr")
        for word in words
    )


def time_unit(name: str) -> str | None:
    """The unit that the header of a time column states."""
    units = [UNITS[word] for word in tokens(name) if word in UNITS and UNITS[word] != "step"]
    return units[-1] if units else None


def names_count(name: str) -> bool:
    """Whether a header says plainly that this is the count, and says nothing else."""
    words = [word for word in _core(name) if word not in _BESIDE_COUNT]
    doubtful = {"lower", "upper", "low", "high", "se", "sd", "min", "max", "change"}
    return bool(words) and _COUNT.issuperset(words) and not doubtful & set(tokens(name))


def mentions_count(name: str) -> bool:
    return not _COUNT.isdisjoint(tokens(name))


def names_label(name: str) -> bool:
    """Whether a header is that of a site, species or the like."""
    words = _core(name)
    named = not _LABEL.isdisjoint(words) and (_LABEL | _BESIDE_LABEL).issuperset(words)
    return named or (len(words) == 2 and words[1] in ("id", "code"))


def names_remark(name: str) -> bool:
    return not _REMARK.isdisjoint(tokens(name))


def names_row_number(name: str) -> bool:
    return _ROW_NUMBER.issuperset(word for word in tokens(name) if not word.isdigit()) and (
        not any(map(str.isdigit, name)) or fold(name).startswith("unnamed")
    )


def names_setting(name: str) -> bool:
    """Whether a header is that of a temperature or a coordinate, which is never a population."""
    words = [word for word in _core(name) if not word.isdigit() and word not in ("c", "f")]
    return "°" in name or (bool(words) and _SETTING.issuperset(words))


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(" ".join(_core(text))))


def is_known(name: str) -> bool:
    return names_time(name) or names_count(name) or names_label(name) or "age" in tokens(name)
