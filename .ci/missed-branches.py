"""Lists the branches that a JaCoCo XML report shows as missed, and each package's coverage.

Usage, from the project's root: missed-branches.py REPORT [PACKAGE ...]
"""
import sys
from pathlib import Path
from xml.etree import ElementTree

report = ElementTree.parse(sys.argv[1])
totals = []
for name in sys.argv[2:] or ["kernel", "exchange", "protocol", "worker"]:
    package = f"dev/nudge/engine/{name}"
    covered = branches = 0
    for source in report.findall(f"package[@name='{package}']/sourcefile"):
        text = Path("src/main/java", package, source.get("name")).read_text(encoding="utf-8").splitlines()
        for line in source.findall("line"):
            number, missed, taken = (int(line.get(key)) for key in ("nr", "mb", "cb"))
            covered += taken
            branches += missed + taken
            if missed:
                print(f"{name}/{source.get('name')}:{number}: {missed} of {missed + taken}: {text[number - 1].strip()}")
    totals.append(f"{name}: {covered} of {branches} branches, {covered / max(1, branches):.1%}")
print("\n".join(totals))
