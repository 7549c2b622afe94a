#!/usr/bin/env bash
# Runs tests on kernels built with bounds checks and AddressSanitizer (Linux, GCC). Arguments go to pytest.
# It works on a copy, so the checkout keeps its fast kernels.
set -euo pipefail
cd "$(dirname "$0")/.."
python=$PWD/.venv/bin/python
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
git ls-files -z | xargs -0 cp --parents --target-directory "$copy"
cd "$copy"
HORARIUM_CHECKED_BUILD=1 "$python" setup.py --quiet build_ext --inplace

# libstdc++ must be loaded with the sanitizer, or the first C++ exception in a solver aborts.
LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)" \
    ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc PYTHONPATH=$copy \
    "$python" -m pytest --capture=sys -W error::pytest.PytestUnraisableExceptionWarning "$@"
