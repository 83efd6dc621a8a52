"""The commands run, sweep and channel export as functions."""

from __future__ import annotations

import contextlib
import itertools
import os
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from csiloop.arguments import PathLike, Settings, curve, external, option, overrides, variation
from csiloop.launcher import CsiloopError, call
from csiloop.models import as_fault_of_model, attached
from csiloop.program import Codec, Predictor
from csiloop.results import Result, SweepResult, read_json

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray


def run(
    scenario: PathLike = "quickstart",
    settings: Settings | None = None,
    *,
    seed: int | None = None,
    codec: Codec | None = None,
    predictor: Predictor | None = None,
    command: str | None = None,
    timeout: float | str | None = None,
    out: PathLike | None = None,
    overwrite: bool = False,
    progress: bool = True,
    options: Sequence[str] = (),
) -> Result:
    """Runs a scenario, which is a file or a bundled name, with these keys changed.

    `codec` and `predictor` are models of your own. `command` is an external program in their place, and `timeout` the
    seconds that either may take over one answer.
    The results go to `out`, or to a new folder under results/. `options` are further words for `csiloop run`.
    """
    with attached(settings, command, codec, predictor) as (keys, program), _folder(out) as folder:
        words = [*overrides(keys, seed), *external(program, timeout), *option("--overwrite", overwrite), *options]
        summary = folder / "summary.json"
        earlier = _written_ns(summary)
        try:
            call(["run", f"--out={folder}", *words, "--", os.fspath(scenario)], progress=progress)
        except CsiloopError as error:
            # Why a run has ended early is told by its summary, and not always by its log.
            reason = read_json(summary).get("reason") if _written_ns(summary) not in (None, earlier) else None
            message = str(error) if reason is None or reason in str(error) else f"{error}\n{reason}"
            raise CsiloopError(as_fault_of_model(message), error.status) from None
    return Result(folder)


def sweep(
    scenario: PathLike | Sequence[PathLike] = "quickstart",
    settings: Settings | None = None,
    *,
    vary: Mapping[str, Iterable[Any]] | None = None,
    curves: Mapping[str, Settings] | None = None,
    seeds: int = 5,
    seed: int | None = None,
    codec: Codec | None = None,
    predictor: Predictor | None = None,
    command: str | None = None,
    timeout: float | str | None = None,
    out: PathLike | None = None,
    overwrite: bool = False,
    jobs: int | None = None,
    progress: bool = True,
    options: Sequence[str] = (),
) -> pd.DataFrame:
    """Runs each combination of the values in `vary` with each of `seeds` seeds, and returns a row for each run.

    `curves` names the schemes to compare. Each is a dict of scenario keys, which may also have its own "codec",
    "predictor" or "command".
    `load(table.attrs["folder"])` has the means, their paired differences and the report. The same call with the same
    `out` resumes. The other arguments are those of `run`.
    """
    scenarios = [os.fspath(each) for each in ([scenario] if isinstance(scenario, (str, os.PathLike)) else scenario)]
    words = [*(variation(key, values) for key, values in (vary or {}).items()), f"--seeds={seeds}",
             *option("--jobs", jobs), *option("--overwrite", overwrite), *options]
    with contextlib.ExitStack() as stack:
        if not curves:
            settings, command = stack.enter_context(attached(settings, command, codec, predictor))
        for name, given in (curves or {}).items():
            if not isinstance(given, Mapping):
                raise CsiloopError(f"curves: {name} needs a dict, such as {{'codec': model}}, not {given!r}")
            own = dict(given)
            keys, program = stack.enter_context(
                attached(own, own.pop("command", None), own.pop("codec", codec), own.pop("predictor", predictor)))
            words += curve(name, {**(keys or {}), "command": program})
        words += [*overrides(settings, seed), *external(command, timeout)]
        folder = stack.enter_context(_folder(out))
        call(["sweep", f"--out={folder}", *words, "--", *scenarios], progress=progress)
    return SweepResult(folder).runs


def channel(
    scenario: PathLike = "quickstart",
    settings: Settings | None = None,
    *,
    seed: int | None = None,
    seeds: int = 1,
    options: Sequence[str] = (),
) -> NDArray[np.complex64]:
    """Each UE's fading over the scenario's `duration`, as [ue, time, frequency, rx, tx] with unit mean power.

    With several `seeds`, the first axis holds the UEs of one seed after those of another.
    """
    import numpy as np

    with tempfile.TemporaryDirectory(prefix="csiloop-") as folder:
        file = Path(folder, "h.npy")
        call(["channel", "export", f"--out={file}", f"--seeds={seeds}", *overrides(settings, seed), *options,
              "--", os.fspath(scenario)])
        h: NDArray[np.complex64] = np.load(file)
        return h


@contextlib.contextmanager
def _folder(out: PathLike | None) -> Iterator[Path]:
    """The folder for results. One that is made here goes again if nothing is written to it."""
    if out is not None:
        yield Path(out).expanduser()
        return
    stamp = time.strftime("%Y%m%d-%H%M%S")
    for count in itertools.count(1):
        folder = Path("results", stamp if count == 1 else f"{stamp}-{count}")
        try:
            folder.mkdir(parents=True)
            break
        except FileExistsError:
            continue
        except OSError as problem:
            raise CsiloopError(f"cannot make {folder.absolute()}: {problem.strerror}; choose another `out`") from None
    try:
        yield folder
    finally:
        with contextlib.suppress(OSError):
            folder.rmdir()


def _written_ns(file: Path) -> int | None:
    return file.stat().st_mtime_ns if file.is_file() else None
