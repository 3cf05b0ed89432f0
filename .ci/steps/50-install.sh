#!/usr/bin/env bash
# Outside the checkout: the archive, a clone, and a project that depends on the installed library.
set -euo pipefail
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export XDG_CACHE_HOME=$work/cache
mvn -B -q install -DskipTests ${MAVEN_PROFILES:-}
cd "$work"

tar xzf "$root"/target/nudge-*.tar.gz
git clone -q "file://$root" clone
(cd nudge-*/ && bash -n completion/nudge.bash && bin/nudge run examples/allreduce.goal --workers all) >archive.txt
(cd clone && env -u JAVA_HOME ./nudge run examples/allreduce.goal --workers all) >clone.txt
grep -q 'makespan  1590128' archive.txt
grep -q 'makespan  1590128' clone.txt
# The launcher hides a failure to make its start-up cache, since that only slows it.
[ -s "$XDG_CACHE_HOME"/nudge/*.aot ]

# The starter's tests run under the system's own Java, which may be older than 25.
cp -r "$root/examples/tutorial" starter
(cd starter && env -u JAVA_HOME mvn -B test) >starter.txt || { cat starter.txt && exit 1; }
grep -q 'Tests run: 2, Failures: 0, Errors: 0' starter.txt

mkdir -p user/src/main/java/rumour
cp "$root/examples/tutorial/pom.xml" user
{ echo 'package rumour;' && cat "$root/examples/tutorial/Rumour.java"; } >user/src/main/java/rumour/Rumour.java
echo 'module rumour { requires dev.nudge; }' >user/src/main/java/module-info.java
cd user
mvn -B -q compile org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath -DincludeScope=runtime -Dmdep.outputFile=path
if grep -E 'picocli|jackson|commons-|uplot' path; then
  echo "the library must not bring the command's dependencies"
  exit 1
fi

expected=$(grep -m 1 '^[0-9]* heard it' "$root/docs/tutorial.md")
for way in "-cp target/classes:$(cat path) rumour.Rumour" "-p target/classes:$(cat path) -m rumour/rumour.Rumour"; do
  "$JAVA_HOME/bin/java" $way >plain.txt 2>warning.txt
  [ "$(grep -c WARNING warning.txt)" -eq 1 ]
  # The warning itself gives the flags.
  "$JAVA_HOME/bin/java" $(grep -o -- '--add-opens.*' warning.txt) $way >flagged.txt 2>silence.txt
  [ "$(sort -u plain.txt flagged.txt)" = "$expected" ]
  diff /dev/null silence.txt
done
echo "install: 7 passed, 0 failed"
