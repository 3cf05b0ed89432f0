#!/usr/bin/env bash
# The reports, in a real browser.
set -euo pipefail
.ci/install chromium=chromium
mvn -B toolchains:select-jdk-toolchain -Dtoolchain.jdk.version='[25,)' surefire:test -Dtest=BrowserTest -DexcludedGroups=none |
  tee target/browser.log | grep -E 'Tests run|ERROR|FAIL'
grep -q 'Tests run: [1-9].*Skipped: 0$' target/browser.log
