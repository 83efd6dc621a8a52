"""Runs csiloop, an emulator of MIMO channel feedback, from Python. The manual's page is docs/python.md."""

# Each node's external program imports this package, so these modules import NumPy and pandas only when they need them.
from csiloop.commands import channel, run, sweep
from csiloop.launcher import CsiloopError
from csiloop.program import Codec, Link, Predictor, serve
from csiloop.results import Result, SweepResult, load
from csiloop.training import Dataset, dataset

__all__ = ["Codec", "CsiloopError", "Dataset", "Link", "Predictor", "Result", "SweepResult", "channel", "dataset",
           "load", "run", "serve", "sweep"]
