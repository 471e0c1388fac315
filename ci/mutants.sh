#!/usr/bin/env bash
# Seeds faults into the layout and slot code with cargo-mutants, and fails if the tests miss one.
# Run by hand. The results are in mutants.out.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo mutants --version >/dev/null || { echo "error: run 'cargo install cargo-mutants'" >&2; exit 1; }

# One quick, unoptimised library for each mutant, tried in the oldest interpreter.
export CARGO_PROFILE_RELEASE_{LTO=off,OPT_LEVEL=0,PANIC=unwind,INCREMENTAL=true}
export CARGO_PROFILE_{DEV,TEST}_DEBUG=0
SLOTSHIM_PYTHONS=$(python3 ci/toolchain.py | sed -n '1s/\t.*//p')
export SLOTSHIM_PYTHONS
mutants=(cargo mutants --gitignore=true --timeout=60 "$@")

# The tests of the pure modules are fastest, so they go first. What they miss is not final.
"${mutants[@]}" --file='src/layout/*' --file='src/slots/{table,walk,description}.rs' \
  -C --test=layout_rules -C --test=slot_reader || [[ $? == [23] ]]
"${mutants[@]}" --iterate --file='src/layout/*' --file='src/slots/*' -C --test=interpreters \
  -- -- abi3 --skip=test_{leaks,lifetimes,allocation_failure,real_bases,shared_library,pep620}
