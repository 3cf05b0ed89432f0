#!/usr/bin/env bash
# The launcher, among the settings and tools of other machines. It tests the built archive, or an unpacked one that is named.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export XDG_CACHE_HOME=$work/cache
jdk=$(native-config/find-jdk)
[ "$(uname -m)" != x86_64 ] || .ci/install qemu-x86_64=qemu-user
[ $# -gt 0 ] || tar xzf target/nudge-*.tar.gz -C "$work"
home=${1:-$(echo "$work"/nudge-*)}
nudge=$home/bin/nudge
cd "$work"

passed=0
failed=0
# Takes a name, a pattern that the output must have, and a command.
check() {
  if timeout 100 "${@:3}" >output 2>&1 && grep -qE -- "$2" output; then
    passed=$((passed + 1))
  else
    failed=$((failed + 1))
    echo "FAILED: $1" && tail -n 5 output
  fi
}
# Writes a script into a folder of its own, to be put on the path.
tool() {
  mkdir -p "${1%/*}"
  printf '#!/bin/sh\n%s\n' "$2" >"$1"
  chmod +x "$1"
}
flags=-XX:+PrintCommandLineFlags

tool unlockable/flock 'echo "flock: 9: No locks available" >&2; exit 71'
check "no file locks" '"startUpCache": true' env PATH="$work/unlockable:$PATH" "$nudge" doctor --json

echo -XX:+UseSerialGC >collector
for choice in {JAVA_TOOL_OPTIONS,JDK_JAVA_OPTIONS,_JAVA_OPTIONS}=-XX:+UseSerialGC JDK_JAVA_OPTIONS=@collector; do
  check "$choice" '\+UseSerialGC' env "$choice" NUDGE_JAVA_OPTS=$flags "$nudge" --version
done

printf 'until: 9\narrivals: {a: {constant: 2}}\nstations: {a: {service: {constant: 1}}}\n' >café.yaml
check "a missing locale" café env -u LC_ALL -u LC_CTYPE LANG=xx_XX.UTF-8 "$nudge" run café.yaml
check "one missing category" café env -u LC_ALL LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8 "$nudge" run café.yaml

tool bsd/readlink "[ \"\$1\" != -f ] && exec $(command -v readlink) \"\$@\""
ln -s "$nudge" bsd/first && ln -s bsd/first second
check "readlink without -f" '^nudge ' env -u JAVA_HOME PATH="$work/bsd:$PATH" ./second --version

tool hidden/bin/java "echo '    java.home = $work/hidden' >&2"
cp "$jdk/release" hidden
tool wrapper/java "exec $work/hidden/bin/java \"\$@\""
check "a wrapper script" "^$work/hidden\$" env -u JAVA_HOME -u NUDGE_JAVA_HOME PATH="$work/wrapper:$PATH" bash "$home/native-config/find-jdk"

check "a large machine" '\+UseCompressedOops' env NUDGE_JAVA_OPTS="-XX:MaxRAM=64g -Xms64m $flags" "$nudge" --version
check "a large heap" MaxHeapSize=42949672960 env NUDGE_JAVA_OPTS="-Xmx40g $flags" "$nudge" --version
check "the young generation" :NewSize=100663296 env NUDGE_JAVA_OPTS=$flags "$nudge" --version
check "a small allocation" ' NewSize += [0-9]{1,8} ' env SLURM_MEM_PER_NODE=200 NUDGE_JAVA_OPTS=-XX:+PrintFlagsFinal "$nudge" --version
check "a small heap" digest env NUDGE_JAVA_OPTS=-Xmx24m "$nudge" run café.yaml
for allocation in SLURM_MEM_PER_NODE=500 SLURM_MEM_PER_CPU=250; do
  check "$allocation" MaxHeapSize=314572800 env $allocation SLURM_CPUS_ON_NODE=2 NUDGE_JAVA_OPTS=$flags "$nudge" --version
done

cp -r "$home" later
echo -XX:+FlagThatWasRemoved >>later/native-config/young.options
echo -XX:RemovedLimit=3 >>later/native-config/compiler.options
check "a JDK that lacks some flags" '"startUpCache": true' later/bin/nudge doctor --json
check "naming those flags" 'lacks .*FlagThatWasRemoved' later/bin/nudge run café.yaml
check "no optimising compiler" "compiler's thread was not found" env NUDGE_JAVA_OPTS=-XX:TieredStopAtLevel=1 "$nudge" doctor

if [ "$(uname -m)" = x86_64 ]; then
  # A JDK of the same name and age shares the cache that this CPU made.
  old=$work/old/${jdk##*/}
  tool "$old/bin/java" "exec qemu-x86_64 -cpu Westmere $jdk/bin/java \"\$@\""
  cp -p "$jdk/release" "$old"
  check "an older CPU" digest env NUDGE_JAVA_HOME="$old" NUDGE_JAVA_OPTS="-Xmx256m -XX:AOTMode=on" "$nudge" run café.yaml
fi

echo "launcher: $passed passed, $failed failed"
[ $failed -eq 0 ]
