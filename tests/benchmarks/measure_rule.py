"""Measure the speed rule: how often it catches a planted slowdown, and how often it cries wolf.

    python tests/benchmarks/measure_rule.py against|calibrated [--planted 10] [--unchanged 20]

A copy of fastimpl is committed to a scratch repository. Each run is the real `emref track
compare` on FORMULAS, with that copy either untouched or with one formula, taken in turn, slowed
by --factor. `calibrated` records a new baseline for every fifth run.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from statistics import median

import emref
import fastimpl

FORMULAS = ("wire.near_field", "aperture.circular", "cylinder.echo_width", "shadow.plate")

# The delay follows the quickest such call so far, so that a busy machine cannot enlarge it.
SLOWDOWN = """

import functools as _functools
from time import perf_counter as _now

def _slowed(function):
    least = dict()
    @_functools.wraps(function)
    def slow(**arguments):
        start = _now()
        result = function(**arguments)
        end = _now()
        kind = tuple(map(type, arguments.values()))
        least[kind] = min(end - start, least.get(kind, 1e9))
        end += ({factor} - 1) * least[kind]
        while _now() < end:
            pass
        return result
    return slow

{name} = _slowed({name})
"""


def make_repository(folder):
    source = Path(fastimpl.__file__).parent
    shutil.copytree(source, folder / "fastimpl", ignore=shutil.ignore_patterns("__pycache__"))
    identity = "-c", "user.name=emref", "-c", "user.email=emref@example.invalid"
    for words in (("init", "-q"), ("add", "."), (*identity, "commit", "-qm", "Copy")):
        subprocess.run(["git", *words], cwd=folder, check=True)


def track(folder, *words):
    command = [sys.executable, "-m", "emref", "track", *words, *FORMULAS, "--json"]
    paths = str(folder), str(Path(emref.__file__).parents[1])
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def run(folder, mode, slowed, factor):
    """The findings of one comparison, with the formula `slowed`, if any, planted."""
    words = ["--against", "HEAD"] if mode == "against" else ["--speed"]
    if slowed:
        family, name = slowed.split(".")
        module = folder / "fastimpl" / f"{family}.py"
        module = module if module.exists() else module.with_suffix("") / "__init__.py"
        with module.open("a") as stream:
            stream.write(SLOWDOWN.format(name=name, factor=factor))
    findings = track(folder, "compare", *words)["findings"]
    subprocess.run(["git", "restore", "fastimpl"], cwd=folder, check=True)
    return findings


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("mode", choices=["against", "calibrated"])
    parser.add_argument("--planted", type=int, default=10)
    parser.add_argument("--unchanged", type=int, default=20)
    parser.add_argument("--factor", type=float, default=1.3)
    options = parser.parse_args()

    plan = [FORMULAS[n % len(FORMULAS)] for n in range(options.planted)]
    caught, alarms, ratios, untouched = 0, 0, [], Counter()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        make_repository(folder)
        for number, slowed in enumerate([*plan, *[None] * options.unchanged]):
            if options.mode == "calibrated" and number % 5 == 0:
                track(folder, "record", "--speed")
            findings = run(folder, options.mode, slowed, options.factor)
            planted = [row for row in findings if row["name"].split()[0] == slowed]
            others = [row for row in findings if row not in planted]
            caught += any(row["verdict"] == "regression" for row in planted)
            alarms += not slowed and any(row["fails"] for row in others)
            ratios += [row["ratio"] for row in planted]
            untouched.update(row["verdict"] for row in others)
            shown = " ".join(f"{row['ratio']:.2f}{row['verdict'][0]}" for row in findings)
            print(f"{slowed or 'unchanged':20} {shown}", flush=True)

    if ratios:
        print(f"caught {caught} of {options.planted}, at a median ratio of {median(ratios):.3f}")
    print(f"false alarms in {alarms} of {options.unchanged} runs of unchanged code")
    print(f"verdicts on untouched benchmarks: {dict(untouched)}")
    return 10 * caught < 9 * options.planted or 20 * alarms > options.unchanged


if __name__ == "__main__":
    sys.exit(main())
