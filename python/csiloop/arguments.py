"""Python's values as words of csiloop's command line."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Union

from csiloop.launcher import CsiloopError

PathLike = Union[str, "os.PathLike[str]"]
Settings = Mapping[str, Any]


def option(name: str, value: object) -> list[str]:
    """Nothing for None or False, and the bare name for True."""
    if value is None or value is False:
        return []
    return [name if value is True else f"{name}={value}"]


def yaml(value: object) -> str:
    """A string is read as on the command line. Anything else goes as JSON, which is YAML too."""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=_plain)


def _plain(value: object) -> object:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):  # NumPy's arrays and numbers
        return value.tolist()
    raise CsiloopError(f"{value!r} cannot be the value of a scenario key")


def assignments(settings: Settings | None, section: str = "") -> Iterator[str]:
    """KEY=VALUE for each key. A dict within sets its own keys, and leaves the others of its section as they are."""
    if settings is not None and not isinstance(settings, Mapping):
        raise CsiloopError(f"expected a dict of scenario keys, such as {{'feedback.delay': '8ms'}}, not {settings!r}")
    for key, value in (settings or {}).items():
        if isinstance(value, Mapping):
            yield from assignments(value, f"{section}{key}.")
        else:
            yield f"{section}{key}={yaml(value)}"


def overrides(settings: Settings | None, seed: int | None) -> list[str]:
    return [f"--set={each}" for each in assignments(settings)] + option("--seed", seed)


def external(command: str | None, timeout: float | str | None) -> list[str]:
    """A timeout without a unit is in seconds."""
    with_unit = timeout if timeout is None or isinstance(timeout, str) else f"{timeout}s"
    return option("--external-command", command) + option("--external-timeout", with_unit)


def curve(name: str, settings: Settings | None) -> list[str]:
    """The key "command" is the curve's own program."""
    if ":" in str(name):
        raise CsiloopError(f"curves: the name {name!r} has a colon")
    return [f"--curve={name}:{each}" for each in ("", *assignments(settings)) if each != "command=null"]


def variation(key: str, values: Iterable[Any]) -> str:
    if isinstance(values, str):
        return f"--vary={key}={values}"
    if not isinstance(values, Iterable) or isinstance(values, Mapping):
        raise CsiloopError(f"vary: {key} needs a list of values, not {values!r}")
    items = [yaml(value) for value in values]
    # Only brackets or quotes keep a comma within its value.
    return f"--vary={key}=" + ",".join(
        json.dumps(item, ensure_ascii=False) if "," in item and item[0] not in '[{"' else item for item in items)
