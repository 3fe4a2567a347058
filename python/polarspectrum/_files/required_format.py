"""A saved `RequiredSnr`. A sweep is a list of them."""

from dataclasses import fields
from typing import Any

from .._codes.code import structure_of
from .._rates.required_result import RequiredSnr, plain_fields
from .._rates.required_table import levels_of
from .own_formats import (
    MEMBERS,
    REQUIRED_FORMAT,
    about_code,
    about_detection,
    check_repeated,
    code_in,
    heading,
    member,
)

_FIELDS = [each.name for each in fields(RequiredSnr) if each.name not in ("code", "crc_paths")]
REQUIRED_MEMBERS = {
    *(*MEMBERS, *_FIELDS, "is_estimate", "is_trusted", "esn0_db", "crc_paths", "false_alarm"),
    *("rcu_db", "rcu_gap_db", "meta_converse_db", "meta_converse_gap_db"),
}


def required_document(result: RequiredSnr) -> dict[str, Any]:
    values, arguments = plain_fields(result), structure_of(result.code).recipe.arguments()
    detection = about_detection(result)
    return {
        **heading(REQUIRED_FORMAT, arguments | detection),
        "polarspectrum_version": result.polarspectrum_version,
        **about_code(result.code),
        **{name: values[name] for name in _FIELDS},
        **levels_of(result),
        "is_estimate": True,
        "is_trusted": result.is_trusted,
        "code": arguments,
        **detection,
    }


def required_from(document: dict[str, Any]) -> RequiredSnr:
    values = {name: member(document, name, object) for name in _FIELDS}
    result = RequiredSnr(code_in(document), **values, crc_paths=document.get("crc_paths"))
    for name in ("esn0_db", "is_trusted"):
        if name in document:
            check_repeated(name, document[name], getattr(result, name), is_level=True)
    return result
