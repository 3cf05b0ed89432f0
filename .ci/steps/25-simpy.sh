#!/usr/bin/env bash
# Activities against SimPy: its documented examples, and as many random programs as the argument says (500).
set -euo pipefail
.ci/install /usr/lib/python3/dist-packages/simpy=python3-simpy3
(cd target && ls python-simpy3-doc_*.deb >/dev/null 2>&1 || { apt-get -qq update && apt-get -qq download python-simpy3-doc; })
dpkg -x target/python-simpy3-doc_*.deb target/simpy-doc
/usr/bin/python3 -B .ci/simpy/compare.py "${1:-500}" target/simpy-doc/usr/share/doc/python-simpy3-doc/html/examples \
  "$(native-config/find-jdk)/bin/java" @native-config/modules.options -cp target/test-classes:target/launcher/nudge.jar
