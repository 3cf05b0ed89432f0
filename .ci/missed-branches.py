"""Lists the branches that a JaCoCo XML report shows as missed, and each package's coverage.

Usage, from the project's root: missed-branches.py REPORT [PACKAGE ...]
"""
import sys
from pathlib import Path
from xml.etree import ElementTree

report = ElementTree.parse(sys.argv[1])


def sources_under(root):
    for package in report.findall("package"):
        if f"{package.get('name')}/".startswith(f"{root}/"):
            yield from ((package.get("name"), source) for source in package.findall("sourcefile"))


totals = []
for name in sys.argv[2:] or ["kernel", "exchange", "protocol", "worker"]:
    covered = branches = 0
    for package, source in sources_under(f"dev/nudge/engine/{name}"):
        text = Path("src/main/java", package, source.get("name")).read_text(encoding="utf-8").splitlines()
        for line in source.findall("line"):
            number, missed, taken = (int(line.get(key)) for key in ("nr", "mb", "cb"))
            covered += taken
            branches += missed + taken
            if missed:
                print(f"{name}/{source.get('name')}:{number}: {missed} of {missed + taken}: {text[number - 1].strip()}")
    totals.append(f"{name}: {covered} of {branches} branches, {covered / max(1, branches):.1%}")
print("\n".join(totals))
