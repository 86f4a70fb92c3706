"""Fields for the columns whose headers name none: labels, their languages, codes and ids."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from vocab_tool.formats.sheets.block import Block
from vocab_tool.formats.sheets.profiles import Kind, Profile
from vocab_tool.messages import Message, Option
from vocab_tool.model import fields
from vocab_tool.model import namespaces as ns
from vocab_tool.model.headers import Column
from vocab_tool.model.labels import caseless
from vocab_tool.model.wording import quoted

_AND = {"and": "en", "und": "de", "et": "fr", "y": "es", "en": "nl", "och": "sv", "ja": "fi"}


def with_label(block: Block, may_be_labels: Callable[[Sequence[str]], bool]) -> Block:
    """Without a column of labels, the likeliest of the unknown ones or Description is it."""
    if block.holding(fields.PATH) and not block.holding(ns.PREF_LABEL):
        return block
    described = [block.profile(column.position) for column in block.holding(ns.DEFINITION)]
    if described and (column := _codes_for_labels(block)):
        block = block.having(Column(ns.NOTATION, position=column.position))
    texts = [
        profile
        for profile in (*block.free(Kind.LABEL), *described)
        if "definition" not in profile.stem and profile.kind in (Kind.LABEL, Kind.PROSE)
    ]
    if named := block.holding(ns.PREF_LABEL):
        # Beside DE and EN, a column BG has labels too.
        label = block.profile(named[0].position)
        return block if label.stem or not label.language else _in_languages(block, label, texts)
    rows = len(block.rows)
    fitting = [x for x in texts if len(x.filled) >= 0.8 * rows and x.distinct >= 0.5 * rows]
    fitting.sort(
        key=lambda x: (x.kind is Kind.PROSE, not x.is_unique, x.hint != ns.PREF_LABEL, x.position)
    )
    if not fitting or (block.holding(fields.ID) and not may_be_labels(fitting[0].filled)):
        return block
    label = fitting[0]
    block = block.having(Column(ns.PREF_LABEL, label.language, position=label.position))
    return _in_languages(block, label, texts)


def _codes_for_labels(block: Block) -> Column | None:
    """Under Heading or Term there may be codes that nest, as in a tariff."""
    labels = block.holding(ns.PREF_LABEL)
    if len(labels) != 1 or block.holding(ns.NOTATION) or block.holding(fields.STAMP):
        return None
    profile = block.profile(labels[0].position)
    is_coded = profile.kind is Kind.CODE and profile.position not in block.chosen
    is_coded &= all(cell[0].isdigit() for cell in profile.filled)
    return labels[0] if is_coded and block.nestings_of(profile.filled).plain.links else None


def _in_languages(block: Block, label: Profile, texts: Sequence[Profile]) -> Block:
    others = (x for x in texts if x.language and x.stem == label.stem)
    return block.having(*(Column(ns.PREF_LABEL, x.language, position=x.position) for x in others))


def with_keys(block: Block, *, by_content: bool = True) -> Block:
    """Codes and ids keep equal labels apart. Numbers that only count the rows are neither.

    Unless `by_content`, a word of the header must speak of a code.
    """
    last = max((column.position for column in block.holding(ns.PREF_LABEL)), default=0)
    for profile in block.free(Kind.CODE, Kind.KEY):
        field, is_named = key_field(profile), profile.hint == ns.NOTATION
        is_complete = by_content and profile.distinct == len(block.rows)
        is_complete |= is_named and profile.distinct == len(profile.filled) > len(block.rows) / 2
        # Plain numbers after the labels are most often amounts.
        is_amount = profile.position > last and all(map(str.isdigit, profile.filled))
        is_meant = profile.hint or not (profile.counts_rows or is_amount)
        if is_complete and is_meant and not any(c.level is None for c in block.holding(field)):
            block = block.having(Column(field, position=profile.position))
    return block


def key_field(profile: Profile) -> str:
    return fields.ID if profile.kind is not Kind.CODE or profile.hint == fields.ID else ns.NOTATION


def with_own_language(block: Block, lang: str) -> Block:
    """Texts without a language are not in `lang` if another column has different labels in it."""
    labels = block.holding(ns.PREF_LABEL)
    pairs = ((a, b) for a in labels for b in labels if (a.lang, b.lang) == (None, lang))
    for column, rival in ((a, b) for a, b in pairs if a.level == b.level):
        own = block.profile(column.position)
        both = zip(own.cells, block.profile(rival.position).cells, strict=True)
        if 10 * sum(bool(a and b) and caseless(a) != caseless(b) for a, b in both) > len(own.cells):
            found = _language_of(own.filled)
            found = "" if any(other.lang == found for other in labels) else found
            remark = Message(
                f"{quoted(own.header)} stands beside labels in {lang}, and was taken as "
                f"{found or 'having no language'}. ",
                Option("lang"),
                " names its language.",
            )
            unnamed = (c for c in block.columns if c.lang is None and c.field in fields.WORDED)
            block = block.having(*(replace(c, lang=found) for c in unnamed))
            return replace(block, remarks=[*block.remarks, remark])
    return block


def _language_of(texts: Sequence[str]) -> str:
    """By the word for "and", which the titles of classes are full of."""
    votes = Counter(_AND[word] for word in " ".join(texts[:2000]).split() if word in _AND)
    return next((lang for lang, n in votes.most_common(1) if n > 2), "")
