#!/usr/bin/env bash
# Activities against SimPy: its documented examples, and as many random programs as the argument says (500).
set -euo pipefail
examples=/usr/share/doc/python-simpy3-doc/html/examples
.ci/install /usr/lib/python3/dist-packages/simpy=python3-simpy3 "$examples/carwash.html=python-simpy3-doc"
if [ ! -e "$examples/carwash.html" ]; then
  # Slim images leave out a package's documentation.
  (mkdir -p target/simpy && cd target/simpy && apt-get -qq download python-simpy3-doc && dpkg -x ./*.deb .)
  examples=target/simpy$examples
fi
/usr/bin/python3 -B .ci/simpy/compare.py "${1:-500}" "$examples" \
  "$(native-config/find-jdk)/bin/java" @native-config/modules.options \
  -cp "target/classes:target/test-classes:$(cat target/classpath)"
