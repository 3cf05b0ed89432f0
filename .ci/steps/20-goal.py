#!/usr/bin/env python3
"""Checks every rank's finish time against LogGOPSim's, if its reference schedules lie beside the checkout."""
import json
import pathlib
import re
import subprocess
import sys

folder = pathlib.Path("../shared/goal")
if not folder.is_dir():
    print(f"{folder} is absent, so the reference schedules are not checked")
    sys.exit()


def run(file, *options):
    return subprocess.run(["./nudge", "run", str(file), "--json", *options], capture_output=True, text=True, timeout=120)


outcomes = {}
for case in json.loads((folder / "expected.json").read_text()):
    settings = [f"--set={key}={value}" for key, value in case["params"].items()]
    for workers in (1, 2, 5):
        done = run(folder / case["file"], f"--workers={workers}", *settings)
        expected = {"makespan": case["makespan"], "finish": case["finish"]}
        name = f"{case['file']} {settings} on {workers} workers"
        outcomes[name] = done.returncode == 0 and json.loads(done.stdout)["outputs"] == expected
for file in sorted((folder / "faulty").glob("*.goal")):
    done = run(file)
    outcomes[file.name] = done.returncode == 2 and bool(re.search(r"\.goal:\d+: .*does not exist", done.stderr))

failed = [name for name, right in outcomes.items() if not right]
for name in failed:
    print("wrong:", name)
print(f"goal: {len(outcomes) - len(failed)} passed, {len(failed)} failed")
sys.exit(bool(failed))
