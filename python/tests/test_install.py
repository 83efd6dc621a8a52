"""The package as users get it: installed outside the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from support import PACKAGE, SHORT, digest_of_command

USE = f"""
import csiloop
from csiloop import wire
print(csiloop.__file__)
print(wire.Envelope(hello=dict(software="mine")).SerializeToString().endswith(b"mine"))
print(csiloop.run("quickstart", {SHORT!r}, seed=3, options=["--in-process"]).summary["digest"])
"""


def test_from_a_wheel_and_from_git_it_has_the_digest_of_the_command() -> None:
    # A repository of its own, so that the test sees the files as they are now and builds nothing in the checkout.
    for part in ("python", "proto/src/main/protobuf"):
        shutil.copytree(PACKAGE.parent / part, Path("source", part), symlinks=True,
                        ignore=shutil.ignore_patterns("build", "dist", "*.egg-info", "__pycache__", ".*"))
    git = ["git", "-C", "source", "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for words in (["init", "-q"], ["add", "."], ["commit", "-qm", "Copy the package"]):
        subprocess.run([*git, *words], check=True)
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", "--outdir=dist", "source/python"], check=True)
    sources = {"from-wheel": str(next(Path("dist").glob("*.whl"))),
               "from-git": f"git+{Path('source').absolute().as_uri()}#subdirectory=python"}
    for target, source in sources.items():
        subprocess.run([sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation",
                        "--no-cache-dir", f"--target={target}", source], check=True)
    shutil.rmtree("source")

    digest = digest_of_command("--seed=3")
    for target in map(os.path.abspath, sources):
        printed = subprocess.check_output([sys.executable, "-c", USE], env={**os.environ, "PYTHONPATH": target})
        assert printed.decode().splitlines() == [f"{target}/csiloop/__init__.py", "True", digest]
        assert Path(target, "csiloop", "py.typed").is_file()
