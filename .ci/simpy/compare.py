"""Compares Nudge with SimPy. Arguments: the number of random programs, the folder of SimPy's pages of examples, and the
start of a java command whose class path has Nudge and its tests."""
import contextlib
import html
import io
import json
import pathlib
import random
import re
import subprocess
import sys
from unittest import mock

from programs import trace_of

# SimPy's page, our model, the PE that draws, the ticks in SimPy's unit, and whether the model draws longs or ints.
EXAMPLES = [
    ("bank_renege", "BankRenege", "bank", 10**6, "int"),
    ("carwash", "Carwash", "carwash", 1, "int"),
    ("gas_station_refuel", "GasStation", "station", 2, "long"),
    ("latency", "EventLatency", "sender", 1, "int"),
    ("machine_shop", "MachineShop", "shop", 10**6, "int"),
    ("movie_renege", "MovieRenege", "cinema", 10**6, "int"),
    ("process_communication", "ProcessCommunication", "office", 1, "int"),
]
BATCH = 500

count, pages = int(sys.argv[1]), pathlib.Path(sys.argv[2])
nudge = subprocess.Popen(
    [*sys.argv[3:], "dev.nudge.simpy.SimPyPeer"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
)


def say(*words):
    print(*words, file=nudge.stdin, flush=True)


def answer():
    lines = []
    while (line := nudge.stdout.readline()) != "\n":
        if not line:
            sys.exit("Nudge's side ended early")
        lines.append(line[:-1])
    return lines


def draw(*words):
    say(*words)
    return int(nudge.stdout.readline())


def simpy_log(source, pe, ticks, whole):
    """Runs one of SimPy's examples on the random numbers of one of our PEs. Its headings are not part of the log."""
    say("draws", pe)
    with contextlib.redirect_stdout(io.StringIO()) as printed, mock.patch.multiple(
        random,
        expovariate=lambda rate: draw("exponential", ticks / rate) / ticks,
        uniform=lambda low, high: draw("uniform", low * ticks, high * ticks) / ticks,
        normalvariate=lambda mean, deviation: draw("normal", mean * ticks, deviation * ticks) / ticks,
        randint=lambda low, high: draw(whole, low, high + 1),
        choice=lambda among: among[draw(whole, 0, len(among))],
    ):
        exec(re.sub(r"(?m)^print\(.*\)$", "", source), {})
    say("end")
    answer()
    return printed.getvalue().splitlines()


def lines_of_code(source):
    code = re.sub(r'(?s)""".*?"""|/\*.*?\*/', "", source)
    return sum(not re.fullmatch(r"\s*((import |#|//).*|[{}();]*)", line) for line in code.splitlines())


def report_difference(name, ours, theirs):
    at = next((i for i, pair in enumerate(zip(ours, theirs)) if pair[0] != pair[1]), min(len(ours), len(theirs)))
    print(f"{name} differs at line {at + 1}:\n  Nudge {ours[at:at + 2]}\n  SimPy {theirs[at:at + 2]}")


failed = 0
for page, model, *draws in EXAMPLES:
    listing = re.search(r"(?s)<pre>(.*?)</pre>", (pages / f"{page}.html").read_text()).group(1)
    source = html.unescape(re.sub(r"<[^>]+>", "", listing))
    file = pathlib.Path(f"examples/simpy/{model}.java")
    say("log", file)
    ours, theirs = answer(), simpy_log(source, *draws)
    length, their_length = lines_of_code(file.read_text()), lines_of_code(source)
    print(f"{model}: a log of {len(ours)} lines, from {length} lines of code to SimPy's {their_length}")
    if ours != theirs:
        report_difference(model, ours, theirs)
    failed += ours != theirs or not ours or length > 1.5 * their_length

steps = mended = 0
for first in range(0, count, BATCH):
    say("programs", first, min(BATCH, count - first))
    for seed, line in enumerate(answer(), first):
        *program, ours = json.loads(line)
        steps += len(ours)
        if ours != trace_of(*program, wake_after_cancel=False):
            mended += 1
            if ours != (theirs := trace_of(*program, wake_after_cancel=True)):
                failed += 1
                report_difference(f"program {seed}", ours, theirs)
nudge.stdin.close()
print(f"simpy: {count} programs of {steps} steps, {mended} of which need a container to wake its queue after a cancellation")
print(f"simpy: {failed} failed")
sys.exit(bool(failed or nudge.wait()))
