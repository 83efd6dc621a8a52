"""The Gymnasium environment csiloop/LinkAdaptation-v0, which importing this module registers. See docs/gymnasium.md."""

from __future__ import annotations

import argparse
import contextlib
import functools
import json
import operator
import os
import subprocess
import time
import weakref
from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces

from csiloop.arguments import PathLike, Settings, external, overrides
from csiloop.launcher import CsiloopError, Launcher
from csiloop.models import attached
from csiloop.outer_loop import Observation, OuterLoop
from csiloop.program import Codec, Predictor

__all__ = ["Info", "LinkAdaptationEnv", "Observation", "OuterLoop"]

Info = dict[str, Any]

PROTOCOL = 1
# A reset without a seed draws one from here, so that training never meets the small seeds that people evaluate on.
DRAWN_SEEDS = (2**32, 2**53)
MOST_DRAWS = 20
LAST_WORDS_S = 5


class _Server:
    """One `csiloop gym` process. It ends with this object, and after any exchange that is cut short."""

    def __init__(
        self,
        scenario: PathLike,
        settings: Settings | None,
        codec: Codec | None,
        predictor: Predictor | None,
        command: str | None,
        timeout: float | str | None,
        options: Sequence[str],
    ) -> None:
        with contextlib.ExitStack() as held:
            keys, program = held.enter_context(attached(settings, command, codec, predictor))
            words = ["gym", *overrides(keys, None), *external(program, timeout), *options, "--", os.fspath(scenario)]
            self._launcher = held.enter_context(Launcher(words, pipes=True))
            self._stop = weakref.finalize(self, _close_own, held.pop_all(), os.getpid())
        self.greeting = self.exchange(None)[-1]
        if self.greeting.get("protocol") != PROTOCOL:
            self.close()
            raise CsiloopError("this package and the csiloop command are of different releases")

    @property
    def alive(self) -> bool:
        return self._stop.alive

    def close(self) -> None:
        self._stop()

    def exchange(self, request: dict[str, Any] | None) -> list[dict[str, Any]]:
        """Returns any blocks of the warm-up, and then the answer."""
        pipe = self._launcher.process.stdin
        assert pipe is not None
        try:
            if request is not None:
                # If the process has ended, reading tells why.
                with contextlib.suppress(BrokenPipeError):
                    pipe.write(json.dumps(request).encode() + b"\n")
                    pipe.flush()
            messages = [self._receive()]
            while "warmup_action" in messages[-1]:
                messages.append(self._receive())
            return messages
        except BaseException:
            # An answer that is still to come would be taken for that of the next request.
            self.close()
            raise

    def _receive(self) -> dict[str, Any]:
        process = self._launcher.process
        assert process.stdout is not None
        # The JVM writes notices of its own, such as those of -Xlog, to standard output.
        for line in process.stdout:
            if line.startswith(b'{"') and line.endswith(b"\n"):
                message: dict[str, Any] = json.loads(line)
                return message
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(LAST_WORDS_S)
        raise self._launcher.error()


def _close_own(held: contextlib.ExitStack, owner: int) -> None:
    """A forked child has a copy of its parent's environments, and must leave their processes alone."""
    if os.getpid() == owner:
        held.close()


class LinkAdaptationEnv(gymnasium.Env[Observation, Any]):
    """Each step chooses the MCS of one new block, and is rewarded with the bits that have been acknowledged since.

    The arguments are those of `csiloop.run`, and `options` are further words for `csiloop gym`.
    """

    def __init__(
        self,
        scenario: PathLike = "quickstart",
        settings: Settings | None = None,
        *,
        codec: Codec | None = None,
        predictor: Predictor | None = None,
        command: str | None = None,
        timeout: float | str | None = None,
        options: Sequence[str] = (),
        render_mode: str | None = None,
    ) -> None:
        if render_mode is not None:
            # Stable-Baselines3 asks for a mode, and after a TypeError does without.
            raise TypeError(f"this environment draws nothing, so it has no render_mode {render_mode!r}")
        self._start = functools.partial(_Server, scenario, settings, codec, predictor, command, timeout, options)
        self._server = self._start()
        self._under_way = False
        greeting = self._server.greeting
        self.mcs_table: str = greeting["mcs_table"]
        self.step_s: float = greeting["step_s"]
        self.duration_s: float = greeting["duration_s"]
        self.target_bler: float | None = greeting["target_bler"]
        self.modulation_bits: list[int] = greeting["modulation_bits"]
        self.cqi_modulation_bits: list[int] = greeting["cqi_modulation_bits"]
        self.action_space = spaces.Discrete(greeting["actions"])
        self.observation_space = spaces.Dict({
            name: spaces.Discrete(kind["n"]) if "n" in kind
            else spaces.Box(kind["low"], kind["high"], (kind["size"],), np.float32)
            for name, kind in greeting["observation_space"].items()})

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Observation, Info]:
        """Starts the run that `csiloop run --seed` would.

        With the option `history`, `info["history"]` has the observation and the action of each block of the warm-up.
        """
        super().reset(seed=seed)
        unknown = [name for name in options or {} if name != "history"]
        if unknown:
            raise CsiloopError(f"reset has only the option 'history', not {unknown[0]!r}")
        history = bool(options and options["history"])
        self._under_way = False
        if not self._server.alive:
            self._server = self._start()
        # With little traffic, a drawn seed may give no block at all.
        for _ in range(MOST_DRAWS if seed is None else 1):
            chosen = int(self.np_random.integers(*DRAWN_SEEDS)) if seed is None else seed
            *warmup, answer = self._server.exchange({"reset": chosen, "history": history})
            if not answer.get("empty"):
                break
        if "error" in answer:
            raise CsiloopError(answer["error"])
        self._under_way = True
        info: Info = answer["info"]
        if history:
            info["history"] = [(_observation(each), each["warmup_action"]) for each in warmup]
        return _observation(answer), info

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, Info]:
        """A bad action raises ValueError, and leaves the episode as it was."""
        if not self._under_way:
            raise gymnasium.error.ResetNeeded("no episode is under way; call reset first")
        mcs = self._checked(action)
        self._under_way = False
        answer = self._server.exchange({"action": mcs})[-1]
        if "error" in answer:
            raise CsiloopError(answer["error"])
        self._under_way = not answer["truncated"]
        return _observation(answer), float(answer["reward"]), False, answer["truncated"], answer["info"]

    def close(self) -> None:
        """Ends the JVM. A later reset starts another."""
        self._under_way = False
        self._server.close()

    def _checked(self, action: Any) -> int:
        with contextlib.suppress(TypeError):
            mcs = operator.index(action)
            if 0 <= mcs < len(self.modulation_bits) and not isinstance(action, bool):
                return mcs
        raise ValueError(f"the action must be a whole number from 0 to {len(self.modulation_bits) - 1}, not {action!r}")


def _observation(message: dict[str, Any]) -> Observation:
    return {name: np.array(value, np.float32) if isinstance(value, list) else np.int64(value)
            for name, value in message["observation"].items()}


def _main() -> None:
    parser = argparse.ArgumentParser(
        "python -m csiloop.gym", description="Plays the outer loop, and prints its throughput and steps per second.")
    parser.add_argument("scenario", nargs="?", default="quickstart")
    parser.add_argument("--seeds", type=int, default=3, metavar="N", help="play the seeds 1 to N")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="override a scenario key")
    given = parser.parse_args()
    try:
        with LinkAdaptationEnv(given.scenario, options=[f"--set={each}" for each in given.set]) as env:
            for seed in range(1, given.seeds + 1):
                started_s = time.perf_counter()
                observation, info = env.reset(seed=seed, options={"history": True})
                agent = OuterLoop(env, info["history"])
                reset_s = time.perf_counter() - started_s
                bits, steps, truncated = 0.0, 0, False
                while not truncated:
                    observation, reward, _, truncated, info = env.step(agent(observation))
                    bits, steps = bits + float(reward), steps + 1
                rate = steps / (time.perf_counter() - started_s - reset_s)
                print(f"seed {seed}: {bits / info['summary']['emulated_s'] / 1e6:.2f} Mbit/s; "
                      f"reset in {reset_s:.2f} s, then {steps} steps at {rate:.0f} a second", flush=True)
    except CsiloopError as error:
        parser.exit(error.status or 1, f"csiloop: {error}\n")


gymnasium.register("csiloop/LinkAdaptation-v0", entry_point="csiloop.gym:LinkAdaptationEnv")

if __name__ == "__main__":
    _main()
