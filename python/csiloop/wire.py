"""For a UE or BS of your own: the messages of csiloop.v1, their framing, and how a session ends (docs/protocol.md)."""

import argparse
import contextlib
import importlib
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

Message = Any  # The classes are built at start-up, so a type checker cannot know them.

PROTOCOL_VERSION = 1
MAX_FRAME_BYTES = 16 << 20
LINGER_S = 1.0


def log(text: str) -> None:
    """Writes one line. A peer may have chosen part of it, so control characters are dropped."""
    print("".join(c for c in text[:1000] if c.isprintable()), file=sys.stderr, flush=True)


def load_messages() -> dict[str, Any]:
    """Compiles the .proto files to descriptors, which, unlike generated code, suit every version of the runtime."""
    folder = Path(__file__).resolve().parent / "proto"
    if not (folder / "csiloop/v1/session.proto").is_file():
        raise ImportError(f"{folder} lacks csiloop/v1/session.proto; in a checkout, it is a link to the .proto files")
    try:
        descriptors = importlib.import_module("google.protobuf.descriptor_pb2")
        factory = importlib.import_module("google.protobuf.message_factory")
    except ImportError:
        raise ImportError(f"{sys.executable} has no protobuf module; on Debian, install python3-protobuf") from None
    with tempfile.TemporaryDirectory() as temp:
        out = Path(temp, "csiloop.pb")
        command = ["protoc", "-I.", "--include_imports", f"--descriptor_set_out={out}", "csiloop/v1/session.proto"]
        try:
            subprocess.run(command, cwd=folder, check=True)
        except FileNotFoundError:
            raise ImportError("protoc is not on the PATH; on Debian, install protobuf-compiler") from None
        except subprocess.CalledProcessError:
            raise ImportError(f"protoc could not compile the files in {folder}") from None
        return dict(factory.GetMessages(descriptors.FileDescriptorSet.FromString(out.read_bytes()).file))


MESSAGES = load_messages()
Envelope = MESSAGES["csiloop.v1.Envelope"]
DecodeError = importlib.import_module("google.protobuf.message").DecodeError


class Ending(Exception):
    """Ends a session. The reason is the name of a Goodbye.Reason, without REASON_."""

    def __init__(self, reason: str, detail: str = "", from_peer: bool = False) -> None:
        super().__init__(reason.lower().replace("_", "-") + (f": {detail}" if detail else ""))
        self.reason, self.detail, self.from_peer = reason, detail, from_peer


def require(condition: object, detail: str, reason: str = "PROTOCOL_ERROR") -> None:
    if not condition:
        raise Ending(reason, detail)


def supported(condition: object, detail: str) -> None:
    require(condition, detail, "UNSUPPORTED_CONFIGURATION")


class Connection:
    """Envelopes, each after its length as a varint. The buffered reader undoes TCP's splitting and merging."""

    def __init__(self, peer: socket.socket) -> None:
        peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.peer = peer
        self.reader = peer.makefile("rb")

    def send(self, **message: Message) -> None:
        """The keyword names the Envelope's field. Its value is a message, or a dict of that message's fields."""
        body = Envelope(**message).SerializeToString()
        prefix, rest = bytearray(), len(body)
        while rest >= 0x80:
            prefix.append(rest & 0x7F | 0x80)
            rest >>= 7
        self.peer.sendall(prefix + bytes([rest]) + body)

    def receive(self, *expected: str) -> tuple[str, Message]:
        """The next known message and its field's name. A Goodbye, or one that is not expected, ends the session."""
        kind = None
        while kind is None:
            envelope, frame = Envelope(), self._frame()
            try:
                # Some runtimes stop at a stray end-group tag and raise nothing.
                whole = envelope.ParseFromString(frame) == len(frame) and (envelope.ByteSize() or not frame)
                require(whole, "a frame is no Envelope")
            except (DecodeError, UnicodeDecodeError):
                raise Ending("PROTOCOL_ERROR", "a frame is no Envelope") from None
            kind = envelope.WhichOneof("message")
        message = getattr(envelope, kind)
        if kind == "goodbye":
            names = {number: name.removeprefix("REASON_") for name, number in message.Reason.items()}
            raise Ending(names.get(message.reason, "UNSPECIFIED"), message.detail, from_peer=True)
        require(kind in expected, f"got {kind} in place of {' or '.join(expected) or 'goodbye'}")
        return kind, message

    def run(self, session: Callable[["Connection"], None]) -> Ending:
        """Plays a session, says Goodbye with the reason why it ended, logs that, and closes."""
        ending = Ending("FAILED", "internal error")
        try:
            session(self)
            ending = Ending("COMPLETE")
        except Ending as e:
            ending = e
        except socket.timeout:
            ending = Ending("FAILED", f"the peer did nothing for {self.peer.gettimeout()} s")
        except OSError as e:
            ending = Ending("CONNECTION_LOST", str(e))
        except KeyboardInterrupt:
            ending = Ending("INTERRUPTED")
            raise
        finally:
            log(f"session ended{' by the peer' if ending.from_peer else ''}: {ending}")
            with self.peer, self.reader, contextlib.suppress(OSError):
                self._part(ending)
        return ending

    def _part(self, ending: Ending) -> None:
        if ending.reason == "CONNECTION_LOST" or ending.from_peer and ending.reason != "COMPLETE":
            return
        self.peer.settimeout(LINGER_S)
        self.send(goodbye=dict(reason="REASON_" + ending.reason, detail=ending.detail, cpu_s=time.process_time()))
        # Closing with unread input resets the connection, and the peer might then never see the Goodbye.
        self.peer.shutdown(socket.SHUT_WR)
        deadline_s = time.monotonic() + LINGER_S
        while self.peer.recv(1 << 16) and time.monotonic() < deadline_s:
            pass

    def _frame(self) -> bytes:
        length = 0
        for shift in range(0, 70, 7):
            byte = self._read(1)[0]
            length |= (byte & 0x7F) << shift
            require(length <= MAX_FRAME_BYTES, "a frame is longer than 16 MiB")
            if byte < 0x80:
                return self._read(length)
        raise Ending("PROTOCOL_ERROR", "a frame's length is no varint")

    def _read(self, count: int) -> bytes:
        data = self.reader.read(count)
        require(len(data) == count, "the peer closed the connection", "CONNECTION_LOST")
        return data


def width_bits(values: int) -> int:
    """ceil(log2(values)): the width of a field with so many values."""
    return (values - 1).bit_length()


def scheme_features(scheme: Message, slots_per_ms: int) -> set[str]:
    """The Features that a FeedbackScheme needs, as features.proto defines them."""
    given = scheme.mode_parameters
    period_ms = scheme.period_subframes / slots_per_ms
    periods = [given[key] for key in ("ri_period", "w1_period", "pmi_period", "cqi_period") if key in given]
    report = scheme.nr_report
    needs = {
        "FEATURE_RESTRICTION": given.get("restriction", "[]") != "[]" or any(rank.forbidden for rank in scheme.table),
        "FEATURE_LABELLING": given.get("labelling", "natural") != "natural",
        "FEATURE_SELECTION_RULES": given.get("selection", "sum-rate") != "sum-rate",
        "FEATURE_PART_PERIODS": any(period != f"{period_ms:.12g}ms" for period in periods),
        "FEATURE_SUBBAND_GROUPS": any(given.get(f"subbands_per_{p}", "1") != "1" for p in ("pmi", "cqi")),
        "FEATURE_PREDICTION": scheme.prediction.predictor or scheme.prediction.measurement_period_subframes,
        "FEATURE_MULTI_USER": scheme.multi_user,
        "FEATURE_NR_TWO_PARTS": report.aperiodic or report.subband_pmi or report.subband_cqi,
        "FEATURE_NR_CRI": scheme.mode == "nr" and scheme.codebook_parameters.get("csi_rs_resources", "1") != "1",
    }
    return {feature for feature, needed in needs.items() if needed}


def address(text: str) -> tuple[str, int]:
    """Reads HOST:PORT, with an IPv6 host in brackets."""
    host, _, port = text.rpartition(":")
    if not (host and port.isdecimal() and int(port) < 65536):
        raise argparse.ArgumentTypeError(f"{text!r} is not HOST:PORT, with a port up to 65535")
    return host.strip("[]"), int(port)
