"""The Gymnasium environment, against the command `csiloop run`."""

from __future__ import annotations

import gc
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence
from support import EXTERNAL, PACKAGE, program

import csiloop
from csiloop import CsiloopError
from csiloop.gym import Info, Observation, OuterLoop

Env = gymnasium.Env[Observation, Any]
Step = tuple[Observation, int, float, Info]

SMALL = {"duration": "150ms", "warmup": "40ms", "ue.per_cell": 3, "ue.speed": "30km/h"}
EIGHT_PORTS = {"bs.antennas": 8, "bs.rows": 1, "ue.antennas": 2}
FILES = {"traffic.model": "ftp3", "traffic.file_size": "5kB", "traffic.arrival_rate": "60/s"}


def make(scenario: str = "quickstart", settings: dict[str, Any] | None = None, **more: Any) -> Env:
    short = {**SMALL, **(settings or {})}
    return gymnasium.make("csiloop/LinkAdaptation-v0", scenario=scenario, settings=short, **more)


def play(env: Env, seed: int, agent: Callable[[Observation, Info], int] | None = None) -> list[Step]:
    """Each step's observation and action, with the reward and the info that followed. The default is the outer loop."""
    observation, info = env.reset(seed=seed, options={"history": True})
    loop = OuterLoop(env, info["history"])
    steps: list[Step] = []
    truncated = False
    while not truncated:
        assert observation in env.observation_space
        action = loop(observation) if agent is None else agent(observation, info)
        following, reward, terminated, truncated, info = env.step(action)
        assert not terminated
        steps.append((observation, action, float(reward), info))
        observation = following
    return steps


def jvm_of(env: Env) -> int:
    return int(env.get_wrapper_attr("_server")._launcher.process.pid)


def runs(pid: int) -> bool:
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


@pytest.fixture(scope="module")
def env() -> Iterator[Env]:
    with make(settings=FILES) as shared:
        yield shared


@pytest.mark.filterwarnings("error")
def test_gymnasium_accepts_it_and_one_jvm_serves_all_episodes(env: Env) -> None:
    jvm = jvm_of(env)
    check_env(env.unwrapped)
    assert jvm_of(env) == jvm and runs(jvm)


@pytest.mark.parametrize(("scenario", "settings", "shown"), [
    ("quickstart", {"scheduler.mode": "mu", "ue.snr": "15dB", "feedback.bit_error_rate": "1%"}, "shared"),
    ("lte-pusch", {}, "codeword"),
    ("nr-tdd", {**EIGHT_PORTS, "scheduler.mode": "mu", "scheduler.mcs_table": 2, "duration": "80ms"}, "paired"),
    ("dense-urban", {**EIGHT_PORTS, **FILES, "layout.cells": 3, "ue.per_cell": 2}, "ack"),
])
def test_an_outer_loop_on_the_observations_repeats_the_run(scenario: str, settings: dict[str, Any], shown: str) -> None:
    with make(scenario, settings) as own:
        steps = play(own, 7)
    run = csiloop.run(scenario, {**SMALL, **settings}, seed=7, progress=False, options=["--in-process"]).summary
    assert sum(reward for _, _, reward, _ in steps) == run["downlink"]["delivered_bits"]
    assert steps[-1][3]["summary"]["digest"] == run["digest"]
    assert len(steps) == run["downlink"]["new_blocks"]
    assert any(observation[shown].any() for observation, *_ in steps)


def test_the_hint_is_the_outer_loop_and_other_loops_differ(env: Env) -> None:
    computed = play(env, 2)
    assert data_equivalence(play(env, 2, lambda _, info: info["outer_loop_action"]), computed, exact=True)
    careful = OuterLoop(env, env.reset(seed=2, options={"history": True})[1]["history"], target_bler=0.01)
    assert play(env, 2, lambda observation, _: careful(observation))[-1][3] != computed[-1][3]


def test_the_same_seed_and_actions_give_the_same_episode(env: Env) -> None:
    def at_random(seed: int) -> list[Step]:
        draws = np.random.default_rng(1)
        return play(env, seed, lambda *_: int(draws.integers(15)))

    first = at_random(4)
    assert not data_equivalence(at_random(5), first)
    assert data_equivalence(at_random(4), first, exact=True)


def test_each_ack_names_its_block_and_only_delivered_data_is_rewarded(env: Env) -> None:
    draws = np.random.default_rng(2)
    subframes = []

    def agent(_: Observation, info: Info) -> int:
        subframes.append(info["subframe"])
        return int(draws.integers(4, 15))

    steps = play(env, 3, agent)
    outcomes: dict[int, list[bool]] = {number: [] for number in range(len(steps))}
    padded = 0
    for _, _, reward, info in steps:
        assert reward == sum(ack["bits"] for ack in info["acks"])
        for ack in (ack for ack in info["acks"] if ack["block"] >= 0):
            observation, action, *_ = steps[ack["block"]]
            size, waiting = observation["bits"][action], observation["waiting_bits"][0]
            assert (ack["ue"], ack["mcs"]) == (observation["ue"], action)
            assert ack["retransmission"] == len(outcomes[ack["block"]])
            assert ack["subframe"] == subframes[ack["block"]] + 8 * ack["retransmission"]
            assert ack["bits"] == (min(size, waiting) if ack["decoded"] else 0)
            assert info.get("subframe", 10**6) >= ack["subframe"] + 8
            outcomes[ack["block"]].append(ack["decoded"])
            padded += waiting < size
    assert padded and all(outcomes.values()) and any(len(each) > 1 for each in outcomes.values())
    assert sum(reward for _, _, reward, _ in steps) == steps[-1][3]["summary"]["downlink"]["delivered_bits"]
    # An observation has just those first outcomes of its UE that are at least a round trip old.
    last = steps[-1][0]
    known = [number for number in reversed(range(len(steps)))
             if steps[number][0]["ue"] == last["ue"] and subframes[number] <= subframes[-1] - 8][:16]
    assert last["ack"][:len(known)].tolist() == [1 if outcomes[number][0] else -1 for number in known]
    assert last["ack_mcs"][:len(known)].tolist() == [steps[number][1] for number in known]
    assert last["ack_age"][:len(known)].tolist() == [subframes[-1] - subframes[number] for number in known]


def test_the_cells_offset_follows_a_cautious_agent(env: Env) -> None:
    gaps = []

    def agent(observation: Observation, info: Info) -> int:
        action = int(max(np.flatnonzero(observation["margin_db"] >= 5), default=0))
        gaps.append(info["outer_loop_action"] - action)
        return action

    play(env, 1, agent)
    # On ACKs alone the gap would grow from the 5 dB, which are nearly three levels.
    assert np.mean(gaps[:3]) >= 1 > np.mean(gaps[len(gaps) // 2:])


def test_a_report_is_as_old_as_its_delay_and_period_make_it(env: Env) -> None:
    assert {observation["cqi_age"][0] for observation, *_ in play(env, 1)} == {6, 7, 8, 9, 10}


def test_bad_requests_are_named_and_leave_the_episode_as_it_was(env: Env) -> None:
    env.reset(seed=1)
    expected = env.step(3)
    env.reset(seed=1)
    for action in (-1, 15, 2.0, "3", None, True, np.array([1, 2])):
        with pytest.raises(ValueError, match="from 0 to 14"):
            env.step(action)
    with pytest.raises(CsiloopError, match="'histroy'"):
        env.reset(options={"histroy": True})
    assert data_equivalence(env.step(np.array(3)), expected, exact=True)
    play(env, 1)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(3)


def test_a_predictor_of_ones_own_serves_the_episode() -> None:
    class Hold:
        def predict(self, history: Any, periods_ahead: Any) -> Any:
            return history[:, [-1] * len(periods_ahead)]

    with make(predictor=Hold()) as own:
        digest = play(own, 1)[-1][3]["summary"]["digest"]
    run = csiloop.run("quickstart", SMALL, seed=1, predictor=Hold(), progress=False, options=["--in-process"])
    assert digest == run.summary["digest"]


def test_a_bad_scenario_raises_csiloops_message() -> None:
    with pytest.raises(CsiloopError, match="feedback.dlay"):
        make(settings={"feedback.dlay": "1ms"})


def test_a_failing_external_program_ends_the_episode_with_its_traceback() -> None:
    with make(settings=EXTERNAL, command=program("codec.py", "raise KeyError('my mistake')")) as own:
        with pytest.raises(CsiloopError, match="(?s)my mistake.*did not complete"):
            own.reset(seed=1)


def test_no_process_outlives_a_ctrl_c_closing_or_the_environment(
        tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("JAVA_OPTS", f"-Djava.io.tmpdir={tmp_path}")
    own = make()
    own.reset(seed=1)
    jvm = jvm_of(own)
    # Frozen, it cannot answer before the interrupt.
    os.kill(jvm, signal.SIGSTOP)

    def interrupt(*_: object) -> None:
        os.kill(jvm, signal.SIGCONT)
        raise KeyboardInterrupt

    def press_when_waiting(thread: int) -> None:
        while sys._current_frames()[thread].f_code.co_name != "_receive":
            time.sleep(0.01)
        signal.pthread_kill(thread, signal.SIGINT)

    usual = signal.signal(signal.SIGINT, interrupt)
    try:
        threading.Thread(target=press_when_waiting, args=[threading.get_ident()], daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            own.step(3)
    finally:
        signal.signal(signal.SIGINT, usual)
    assert not runs(jvm)

    own.reset(seed=1)
    jvm = jvm_of(own)
    own.close()
    assert not runs(jvm)

    dropped = make()
    jvm = jvm_of(dropped)
    del dropped
    gc.collect()
    assert not runs(jvm)
    assert not list(tmp_path.glob("csiloop*"))


def test_no_process_outlives_a_python_that_is_killed() -> None:
    script = (f"import os, csiloop.gym; env = csiloop.gym.LinkAdaptationEnv(settings={SMALL}); env.reset(seed=1); "
              "print(env._server._launcher.process.pid, flush=True); os.kill(os.getpid(), 9)")
    jvm = int(subprocess.run([sys.executable, "-c", script], cwd=PACKAGE, stdout=subprocess.PIPE).stdout)
    deadline = time.monotonic() + 60
    while runs(jvm):
        assert time.monotonic() < deadline
        time.sleep(0.05)
