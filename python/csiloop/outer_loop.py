"""The baseline agent of the Gymnasium environment. Import it from csiloop.gym."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import gymnasium

Observation = dict[str, Any]


@dataclass
class _Sent:
    level: int
    raised: bool
    paired: bool


@dataclass
class _UeLoop:
    leakage_db: float
    offset_db: float = 0.0
    cqi_has_failed: bool = False
    unanswered: deque[_Sent] = field(default_factory=deque)


class OuterLoop:
    """The baseline as an agent for one episode: the cell's outer loop, computed from the observations alone.

    From the `history` of the reset it learns what the cell's loop has learnt in the warm-up.
    """

    MOST_OFFSET_DB = 10.0
    LEAKAGE_RANGE_DB = (-30.0, 0.0)
    LEAKAGE_STEPS = 3

    def __init__(
        self,
        env: gymnasium.Env[Any, Any],
        history: Sequence[tuple[Observation, int]],
        *,
        target_bler: float | None = None,
        step_down_db: float = 0.5,
    ) -> None:
        if target_bler is not None and not 0 < target_bler < 1:
            raise ValueError(f"target_bler must lie between 0 and 1, not {target_bler!r}")
        self._target = env.get_wrapper_attr("target_bler") if target_bler is None else target_bler
        self._step_down_db = step_down_db
        self._modulations: list[int] = env.get_wrapper_attr("modulation_bits")
        self._cqi_modulations: list[int] = env.get_wrapper_attr("cqi_modulation_bits")
        self._ues: dict[int, _UeLoop] = {}
        for observation, _ in history:
            self(observation)

    def __call__(self, observation: Observation) -> int:
        ue = self._ues.setdefault(int(observation["ue"]), _UeLoop(float(observation["leakage_db"][0])))
        for ack in observation["ack"][:int(observation["new_acks"][0])][::-1]:
            if not ue.unanswered:
                raise ValueError("an ACK for an unseen block; each episode needs a new OuterLoop, with its history")
            self._learn(ue, ue.unanswered.popleft(), ack > 0)
        offset = 10 ** (ue.offset_db / 10)
        levels = range(len(self._cqi_modulations))
        level = _highest(observation["cqi_margin_db"], ue.offset_db, levels)
        # An offset that has overshot keeps the modulation of the reported CQI.
        if offset < 1 and not ue.cqi_has_failed:
            reported = _highest(observation["cqi_margin_db"], 0, levels)
            level = max(level, self._cqi_modulations.index(self._cqi_modulations[reported]))
        ue.unanswered.append(_Sent(level, offset > 1, bool(observation["paired"])))
        suitable = [mcs for mcs, bits in enumerate(self._modulations) if bits == self._cqi_modulations[level]]
        return _highest(observation["margin_db"], ue.offset_db, suitable)

    def _learn(self, ue: _UeLoop, block: _Sent, decoded: bool) -> None:
        if self._target is None or block.level == (len(self._cqi_modulations) - 1 if decoded else 0):
            return
        step_db = self._step_down_db * self._target / (1 - self._target) if decoded else -self._step_down_db
        # A paired block moves the offset only once the leakage is at an end of its range.
        wanted_db = ue.leakage_db - (self.LEAKAGE_STEPS * step_db if block.paired else max(0, step_db))
        ue.leakage_db = max(self.LEAKAGE_RANGE_DB[0], min(self.LEAKAGE_RANGE_DB[1], wanted_db))
        if not block.paired or ue.leakage_db != wanted_db:
            ue.offset_db = max(-self.MOST_OFFSET_DB, min(self.MOST_OFFSET_DB, ue.offset_db + step_db))
        if not decoded:
            ue.cqi_has_failed = not block.raised


def _highest(margins_db: Any, offset_db: float, places: Sequence[int]) -> int:
    """The highest of these places whose margin the offset leaves at 0 or more, or else the lowest."""
    margins = margins_db.tolist()
    return next((place for place in reversed(places) if margins[place] + offset_db >= 0), places[0])
