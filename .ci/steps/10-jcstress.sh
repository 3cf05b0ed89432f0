#!/usr/bin/env bash
exec jcstress-tests/run
