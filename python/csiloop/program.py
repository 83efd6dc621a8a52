"""The program's end of a node's pipe, for a learned codec or predictor. docs/external.md describes the messages."""

from __future__ import annotations

import faulthandler
import json
import os
import signal
import sys
import traceback
from dataclasses import dataclass, fields
from typing import IO, TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

Message = dict[str, Any]
METHODS = {"compress": "encode", "expand": "decode", "predict": "predict"}


class Codec(Protocol):
    """Compresses one layer's eigenvectors. Each row of an answer must depend on that row of the input alone."""

    @property
    def bits(self) -> int:
        """The length of one layer's code."""

    def encode(self, vectors: NDArray[np.complex64], /) -> ArrayLike:
        """From [layer, subband, port] to zeros and ones of shape [layer, bits]."""

    def decode(self, bits: NDArray[np.uint8], /) -> ArrayLike:
        """The inverse. Any bits can arrive. The size and the phase of a subband's vector do not matter."""


class Predictor(Protocol):
    """Predicts channels. Each row of an answer must depend on that row of the input alone."""

    def predict(self, history: NDArray[np.complex64], periods_ahead: NDArray[np.float64], /) -> ArrayLike:
        """From [ue, measurement, frequency, rx, tx], the oldest first, to [ue, ahead, frequency, rx, tx]."""


@dataclass(frozen=True)
class Link:
    """What a model's method `setup` is told, if it has one. A time is None where it differs between the UEs."""

    role: str
    ports: int
    subband_samples: list[int]
    step_s: float
    period_s: float | None
    measurement_period_s: float | None
    delay_s: float | None


class _Refusal(Exception):
    """A fault for which a traceback would show none of the user's code."""


def serve(codec: Codec | None = None, predictor: Predictor | None = None) -> None:
    """Answers a node on standard input and output until it ends. What the models print goes to standard error."""
    answer(take_standard_output(), codec, predictor)


def take_standard_output() -> IO[bytes]:
    """Returns it, and sends what anyone else writes there to standard error."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return answers


def answer(answers: IO[bytes], codec: Codec | None, predictor: Predictor | None) -> None:
    # Ctrl-C reaches this process too, and needs no traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    requests = sys.stdin.buffer
    patience_s = 0.0
    unchecked = set(METHODS)
    for line in requests:
        request = json.loads(line)
        payload = requests.read(request.get("bytes", 0))
        patience_s = request.get("timeout_s", patience_s)
        # Shortly before the node gives up, this shows where the model is stuck.
        faulthandler.dump_traceback_later(0.9 * patience_s)
        try:
            reply, data = _reply(request, payload, codec, predictor)
            if request["type"] in unchecked:
                unchecked.remove(request["type"])
                _require_same(request["type"], data, _reply(request, payload, codec, predictor)[1])
        except _Refusal as refusal:
            reply, data = {"error": str(refusal)}, b""
        except Exception as problem:
            traceback.print_exc()
            reply, data = {"error": f"{type(problem).__name__}: {problem}"}, b""
        faulthandler.cancel_dump_traceback_later()
        answers.write(json.dumps({"id": request["id"], **reply}).encode() + b"\n" + data)
        answers.flush()


def _reply(request: Message, payload: bytes, codec: Codec | None, predictor: Predictor | None) -> tuple[Message, bytes]:
    import numpy as np

    kind = request["type"]
    if kind == "hello":
        link = Link(**{field.name: request[field.name] for field in fields(Link)})
        for model in (codec, predictor):
            getattr(model, "setup", lambda link: None)(link)
            for part in (model, *getattr(model, "__dict__", {}).values()):
                # Batch normalisation would then mix the UEs of a subframe.
                if getattr(part, "training", False) is True and hasattr(part, "eval"):
                    raise _Refusal(f"{type(part).__name__} is in training mode; call its eval() first")
        return {}, b""
    shape, wanted = tuple(request.get("shape", ())), tuple(request.get("answer_shape", ()))
    if kind == "compress" and codec is not None:
        bits = _shaped("encode", codec.encode(_complex(payload, shape)), wanted)
        ones = bits != 0
        if (bits != ones).any():
            raise _Refusal(f"encode returned {bits[bits != ones][0]}; expected only zeros and ones")
        return {"shape": wanted}, np.packbits(ones, axis=1).tobytes()
    if kind == "expand" and codec is not None:
        rows = np.frombuffer(payload, np.uint8).reshape(shape[0], -1)
        result = _shaped("decode", codec.decode(np.unpackbits(rows, axis=1, count=shape[1])), wanted)
    elif kind == "predict" and predictor is not None:
        ahead = np.array(request["periods_ahead"], dtype=np.float64)
        result = _shaped("predict", predictor.predict(_complex(payload, shape), ahead), wanted)
    else:
        raise _Refusal(f"the scenario needs a model for '{kind}', and none was given")
    return {"shape": wanted}, result.astype("<c8", copy=False).tobytes()


def _require_same(kind: str, first: bytes, again: bytes) -> None:
    """The first request of each kind is answered twice, which finds dropout and other chance."""
    import numpy as np

    if first != again and (kind == "compress" or not np.allclose(
            np.frombuffer(first, "<c8"), np.frombuffer(again, "<c8"), rtol=1e-3, atol=1e-5, equal_nan=True)):
        raise _Refusal(f"{METHODS[kind]} gave two answers to the same input; a model must not keep state or draw lots")


def _complex(payload: bytes, shape: tuple[int, ...]) -> NDArray[np.complex64]:
    import numpy as np

    return np.frombuffer(bytearray(payload), "<c8").reshape(shape)


def _shaped(method: str, given: ArrayLike, wanted: tuple[int, ...]) -> NDArray[Any]:
    import numpy as np

    array = np.asarray(given)
    if array.shape != wanted:
        raise _Refusal(f"{method} returned shape {array.shape}; expected {wanted}")
    return array
