"""Dates of creation and change in the form that a vocabulary has, and the length of a month."""

import calendar
import re
from datetime import datetime

from vocab_tool.model import namespaces as ns
from vocab_tool.model.terms import Literal

_DATE = re.compile(r"\d{4}(-\d\d){0,2}(T.*|Z|[+-]\d\d:\d\d)?")


def is_date(value: Literal) -> bool:
    return _DATE.fullmatch(value.text.strip()) is not None


def days_in(year: int, month: int) -> int:
    """For any year, also one before the common era."""
    return 28 + calendar.isleap(year) if month == 2 else calendar.monthrange(2001, month)[1]


def dated(model: Literal, now: datetime) -> Literal:
    timed = model.datatype.startswith(ns.XSD + "dateTime") or (
        not model.datatype and model.text[10:11] == "T"
    )
    text = now.isoformat(timespec="seconds") if timed else now.date().isoformat()
    datatype = model.datatype if timed or not model.datatype else ns.XSD + "date"
    return Literal(text, model.lang, datatype)
