# shellcheck shell=bash
# The coverage of the bounds on B10. Fails where the one that verdicts use holds in under 87.5 %.
build/bench-coverage
