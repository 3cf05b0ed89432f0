#!/usr/bin/env bash
# The benchmarks are compiled and linted here, but not run: a shared machine cannot judge them.
exec mvn -B -q -Pperf ${MAVEN_PROFILES:-} test-compile
