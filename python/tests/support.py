"""What several tests need."""

import json
import subprocess
import sys
from pathlib import Path

from csiloop.launcher import find_launcher

PACKAGE = Path(__file__).resolve().parent.parent
SHORT = {"duration": "40ms", "warmup": "20ms", "ue.per_cell": 2}
EXTERNAL = {"feedback": None, "feedback.mode": "external", "feedback.max_rank": 1, "feedback.pmi_bits": 1}
PROGRAM = """
import json, os, sys, time
def decode():
    {body}
for line in sys.stdin:
    request = json.loads(line)
    answer = dict(id=request["id"])
    if request["type"] == "hello":
        hello = request
    elif request["type"] == "encode":
        answer["bits"] = "0" * (hello["ri_bits"] + hello["pmi_bits"] + hello["cqi_bits"])
    else:
        subbands = len(hello["subband_samples"])
        answer.update(rank=1, precoders=[[[[1, 0]]] * hello["ports"]] * subbands, cqi=[decode()] * subbands)
    print(json.dumps(answer), flush=True)
"""


def program(name: str, body: str) -> str:
    """The command of an external program whose BS side gets its CQI from this line of Python."""
    Path(name).write_text(PROGRAM.format(body=body))
    return f"'{sys.executable}' {name}"


def digest_of_command(*arguments: str) -> str:
    """Of a SHORT run of quickstart, without the package."""
    subprocess.run([find_launcher(), "run", "--in-process", "--out=by-command", "--set=duration=40ms",
                    "--set=warmup=20ms", "--set=ue.per_cell=2", *arguments], check=True, capture_output=True)
    return str(json.loads(Path("by-command/summary.json").read_text())["digest"])
