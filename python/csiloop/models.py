"""Hands the models of a script or a notebook to the nodes of a run. Each node gets a copy in a process of its own."""

from __future__ import annotations

import contextlib
import linecache
import os
import pickle
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from csiloop.arguments import Settings, assignments
from csiloop.launcher import CsiloopError
from csiloop.program import Codec, Predictor, answer, take_standard_output

# It finds this package and the user's modules where the caller has found them.
START = ("import pickle, sys; f = open(sys.argv[1], 'rb'); sys.path[:] = pickle.load(f); "
         "import csiloop.models as m; m.main(f)")
# A line in which a node blames the command that serves the models. It may stand in brackets.
BLAME = re.compile(r"^.*?(\(failed: )?the (\w+)'s external command '.*?csiloop-models-\w+\.pkl\"' (.*)(?(1)\))$",
                   re.MULTILINE)


@contextlib.contextmanager
def attached(
    settings: Settings | None, command: str | None, codec: Codec | None, predictor: Predictor | None
) -> Iterator[tuple[Settings | None, str | None]]:
    """The settings with the keys that these models need, and the command that serves them until the block ends."""
    if codec is None and predictor is None:
        yield settings, command
        return
    if command is not None:
        raise CsiloopError("a node has one program, so give either a command or models")
    keys: dict[str, Any] = {}
    if codec is not None:
        _require("codec", codec, "bits", "encode", "decode")
        keys.update({"feedback.codebook": "learned", "feedback.layer_bits": codec.bits})
    if predictor is not None:
        _require("predictor", predictor, "predict")
        keys["feedback.predictor"] = "external"
    given = dict(each.split("=", 1) for each in assignments(settings))
    for key in keys.keys() & given.keys():
        raise CsiloopError(f"{key} is decided by the model; leave it out")
    # Its name is new each time, so no sweep is resumed with models that may have changed.
    with tempfile.NamedTemporaryFile(prefix="csiloop-models-", suffix=".pkl") as file:
        _save(file, codec, predictor)
        yield {**(settings or {}), **keys}, " ".join(map(_quoted, [sys.executable, "-c", START, file.name]))


def as_fault_of_model(message: str) -> str:
    """The model's traceback and its fault, without the command and the lost sessions that follow from it."""
    blame = BLAME.search(message)
    return message if blame is None else f"{message[:blame.start()]}the {blame[2]}'s model {blame[3]}"


def _save(file: IO[bytes], codec: Codec | None, predictor: Predictor | None) -> None:
    import cloudpickle  # type: ignore[import-untyped]

    # A notebook's cells are in no file, and a traceback would lack their lines.
    cells = {name: entry for name, entry in linecache.cache.items() if len(entry) == 4 and entry[1] is None}
    pickle.dump([*map(os.path.abspath, sys.path), str(Path(__file__).parent.parent)], file)
    pickle.dump(cells, file)
    try:
        cloudpickle.dump((codec, predictor), file)
    except Exception as problem:
        raise CsiloopError(
            f"cannot copy the model to the nodes: {problem}; open such things in its method setup") from problem
    file.flush()


def main(file: IO[bytes]) -> None:
    answers = take_standard_output()
    # The batches are small, and the nodes need the cores.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    linecache.cache.update(pickle.load(file))
    answer(answers, *pickle.load(file))


def _require(role: str, model: object, *names: str) -> None:
    if isinstance(model, type):
        raise CsiloopError(f"{role}: give an instance, such as {model.__name__}(), and not the class")
    missing = [name for name in names if not hasattr(model, name)]
    if missing:
        raise CsiloopError(f"{role}: {type(model).__name__} lacks {' and '.join(missing)}")


def _quoted(word: str) -> str:
    """For --external-command, where quotes are the only special characters."""
    return '"' + word.replace('"', "\"'\"'\"") + '"'
