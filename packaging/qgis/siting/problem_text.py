"""Writes a problem file. Python has no writer of TOML, and a plugin cannot install one."""

import json
from typing import Any, Dict, List


def to_toml(problem: Dict[str, Any]) -> str:
    """A dictionary at the top is a table, and a list is a list of tables. Keys without a value are left out."""
    top = {key: value for key, value in problem.items() if not isinstance(value, (dict, list))}
    lines = ["# Written by Siting's QGIS plugin. Change it, and run it again with siting solve or siting explore.", *pairs(top)]
    for key, value in problem.items():
        if isinstance(value, dict) and pairs(value):
            lines += ["", f"[{key}]", *pairs(value)]
        elif isinstance(value, list):
            lines += [line for table in value for line in ["", f"[[{key}]]", *pairs(table)]]
    return "\n".join(lines) + "\n"


def pairs(table: Dict[str, Any]) -> List[str]:
    names = {key: key if key.isascii() and key.isidentifier() else literal(key) for key in table}
    return [f"{names[key]} = {literal(value)}" for key, value in table.items() if value is not None]


def literal(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(pairs(value))} }}"
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() and abs(value) < 1e15 else repr(value)
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
