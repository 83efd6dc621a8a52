import html
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from support import EXTERNAL, PACKAGE, SHORT, digest_of_command, program

import csiloop
from csiloop import arguments

RELEASE = PACKAGE.parent / "releases" / "0.1.0"


def test_a_run_has_the_digest_of_the_command_and_tables_that_add_up(capsys: pytest.CaptureFixture[str]) -> None:
    result = csiloop.run("quickstart", {**SHORT, "feedback": {"delay": "8ms"}}, seed=2)

    assert result.summary["digest"] == digest_of_command("--set=feedback.delay=8ms", "--seed=2")
    assert result.folder.parent == Path("results").absolute()
    assert result.subframes["delivered_bits"].sum() == result.summary["downlink"]["delivered_bits"] > 0
    assert len(result.reports) == result.summary["feedback"]["sent"]
    assert set((result.reports["arrival_subframe"] - result.reports["measured_subframe"]).dropna()) == {8}
    assert html.escape((result.folder / "report.html").read_text(encoding="utf-8")) in str(result._repr_html_())
    assert "\r" in capsys.readouterr().err


def test_an_overwritten_run_does_not_show_the_tables_of_the_next(capsys: pytest.CaptureFixture[str]) -> None:
    first = csiloop.run(settings=SHORT, out="a", progress=False, options=["--in-process"])
    assert capsys.readouterr().err == ""
    with pytest.raises(csiloop.CsiloopError, match="--overwrite"):
        csiloop.run(settings=SHORT, out="a")
    csiloop.run(settings=SHORT, seed=2, out="a", overwrite=True, options=["--in-process"])

    with pytest.raises(csiloop.CsiloopError, match="no longer holds this run"):
        first.table("reports")
    assert first._repr_html_() is None


def test_bad_input_raises_the_message_of_the_command() -> None:
    with pytest.raises(csiloop.CsiloopError, match="^--set feedback.dlay=8ms: .*delay") as caught:
        csiloop.run("quickstart", {"feedback.dlay": "8ms"})
    assert caught.value.status == 2
    assert list(Path("results").iterdir()) == []


@pytest.mark.parametrize("function", ["run", "sweep"])
def test_a_program_that_raises_gives_its_traceback(function: str) -> None:
    with pytest.raises(csiloop.CsiloopError) as caught:
        getattr(csiloop, function)("quickstart", {**SHORT, **EXTERNAL}, command=program("bad.py", "return 1 / 0"),
                                   options=["--jobs=1"] if function == "sweep" else [])
    assert 'bad.py", line 4, in decode' in str(caught.value)
    assert "ZeroDivisionError" in str(caught.value)
    assert "ended with status 1" in str(caught.value)
    assert "\r" not in str(caught.value)


def test_a_program_that_hangs_meets_the_timeout() -> None:
    with pytest.raises(csiloop.CsiloopError, match=r"gave no answer within 1\.5 s"):
        csiloop.run("quickstart", {**SHORT, **EXTERNAL}, command=program("slow.py", "time.sleep(600)"), timeout=1.5,
                    options=["--in-process"])


def test_a_sweep_has_a_row_for_each_run() -> None:
    table = csiloop.sweep("quickstart", SHORT, vary={"ue.snr": ["-5dB", "5dB"], "ue.speed": np.array([3, 30])}, seeds=2)

    assert list(zip(table["ue.snr"], table["ue.speed"], table["seed"])) == [
        (snr, speed, seed) for snr in ("-5dB", "5dB") for speed in (3, 30) for seed in (1, 2)]
    assert table["digest"][3] == digest_of_command("--set=ue.snr=-5dB", "--set=ue.speed=30", "--seed=2")
    whole = csiloop.load(table.attrs["folder"])
    assert isinstance(whole, csiloop.SweepResult)
    means = whole.means[whole.means["figure"] == "downlink.throughput_bps"]
    assert list(means["mean"]) == pytest.approx(
        table["downlink.throughput_bps"].to_numpy().reshape(4, 2).mean(axis=1), rel=1e-5)
    assert "Sweep of quickstart" in str(whole._repr_html_())


def test_each_curve_has_its_own_program_or_none() -> None:
    table = csiloop.sweep("quickstart", SHORT, seeds=1, timeout=60, curves={
        "None": {"command": None},
        "cqi=3": {**EXTERNAL, "command": program("three.py", "return 3")},
        "5": {**EXTERNAL, "command": program("five.py", "return 5")}})

    assert list(table["curve"]) == ["None", "cqi=3", "5"]
    assert list(table["feedback.median_cqi"][1:]) == [3, 5]
    assert table["feedback.pmi_bits_per_report"][0] > 1


def test_the_channel_has_the_axes_of_the_scenario() -> None:
    h = csiloop.channel("quickstart", {**SHORT, "ue.per_cell": 3}, seeds=2)

    assert (h.shape, h.dtype.name) == ((6, 40, 30, 2, 8), "complex64")
    assert np.array_equal(h[3:], csiloop.channel("quickstart", {**SHORT, "ue.per_cell": 3}, seed=2))


def test_the_results_of_an_earlier_release_load() -> None:
    run, sweep = csiloop.load(RELEASE / "runs" / "uplink"), csiloop.load(RELEASE / "sweep")

    assert isinstance(run, csiloop.Result) and isinstance(sweep, csiloop.SweepResult)
    assert run.table("uplink")["delivered_bits"].sum() == run.summary["uplink"]["delivered_bits"]
    assert list(sweep.runs["status"]) == ["complete"] * 4
    with pytest.raises(csiloop.CsiloopError, match="no files.csv; its tables are codewords, reports"):
        run.table("files")
    with pytest.raises(csiloop.CsiloopError, match="holds no run or sweep"):
        csiloop.load(".")


def test_values_are_written_as_yaml() -> None:
    settings = {"a": None, "b": {"c": True, "d": np.float64(0.5)}, "e": [np.int64(1), {"f": "2ms"}], "g": Path("h #1")}

    assert list(arguments.assignments(settings)) == ["a=null", "b.c=true", "b.d=0.5", 'e=[1, {"f": "2ms"}]', 'g="h #1"']
    assert arguments.variation("k", ["a,b", [1, 2], "[3,4]"]) == '--vary=k="a,b",[1, 2],[3,4]'
    assert arguments.overrides(None, 0) == ["--seed=0"]


def test_importing_the_package_does_not_import_pandas() -> None:
    modules = subprocess.check_output([sys.executable, "-c", "import csiloop, sys; print(*sys.modules)"], cwd=PACKAGE)
    assert b"csiloop.results" in modules.split() and b"pandas" not in modules.split()
