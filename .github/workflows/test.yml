name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    name: ${{ matrix.os }}, ${{ matrix.python }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
        python:
          ["3.8", "3.9", "3.10", "3.11", "3.12", "3.13", "3.14", "3.15", "3.13t", "3.14t", "3.15t"]
    steps:
      - uses: actions/checkout@08c6903cd8c0fde910a37f88322edcfb5dd907a8 # v5.0.0
        with:
          persist-credentials: false
      - name: Set up the Python whose headers build the abi3 extensions
        id: floor
        uses: actions/setup-python@e797f83bcb11b83ae66e0230d6156d7c80228e7c # v6.0.0
        with:
          python-version: "3.8"
          update-environment: false
      - name: Set up the Python that the results are compared with
        id: reference
        uses: actions/setup-python@e797f83bcb11b83ae66e0230d6156d7c80228e7c # v6.0.0
        with:
          python-version: "3.15"
          allow-prereleases: true
          update-environment: false
      - name: Set up the Python under test
        id: tested
        uses: actions/setup-python@e797f83bcb11b83ae66e0230d6156d7c80228e7c # v6.0.0
        with:
          python-version: ${{ matrix.python }}
          allow-prereleases: true
          update-environment: false
      - name: Set up the Python that runs the scripts
        uses: actions/setup-python@e797f83bcb11b83ae66e0230d6156d7c80228e7c # v6.0.0
        with:
          python-version: "3.13"
      - name: Choose the interpreters
        shell: bash
        env:
          FLOOR: ${{ steps.floor.outputs.python-path }}
          TESTED: ${{ steps.tested.outputs.python-path }}
          REFERENCE: ${{ steps.reference.outputs.python-path }}
          SEPARATOR: ${{ runner.os == 'Windows' && ';' || ':' }}
        run: echo "SLOTSHIM_PYTHONS=$FLOOR$SEPARATOR$TESTED$SEPARATOR$REFERENCE" >>"$GITHUB_ENV"
      - run: python -m ci.prepare reference
      - name: Put MSVC on PATH
        if: runner.os == 'Windows'
        uses: ilammy/msvc-dev-cmd@0b201ec74fa43914dc39ae48a89fd1d8cb592756 # v1.13.0
      - if: runner.os == 'Linux'
        run: ci/run test
      - if: runner.os != 'Linux'
        run: cargo test
      - if: runner.os != 'Linux'
        run: python examples/run.py

  # The stages `free_threaded` and `musl` of ci/run need Debian and micromamba. The matrix above stands for the
  # first, and this job for the second.
  musl:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@08c6903cd8c0fde910a37f88322edcfb5dd907a8 # v5.0.0
        with:
          persist-credentials: false
      - name: Run the examples on Alpine
        run: >
          docker run --rm --volume "$PWD:/source" --workdir /source alpine:3.22
          sh -c 'apk add build-base cargo python3-dev && python3 examples/run.py'

  check:
    name: ${{ matrix.stage }}
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        # The stage `windows` needs Debian, and the job above has Windows itself.
        stage: [lint, releases, wheels, cython, crate, dropin, zope, one_binary, upgrade]
    steps:
      - uses: actions/checkout@08c6903cd8c0fde910a37f88322edcfb5dd907a8 # v5.0.0
        with:
          persist-credentials: false
          fetch-depth: 0 # The stage `releases` builds earlier commits.
      - uses: actions/setup-python@e797f83bcb11b83ae66e0230d6156d7c80228e7c # v6.0.0
        with:
          allow-prereleases: true
          # All go on PATH, and the last runs the scripts.
          python-version: |
            3.8
            3.9
            3.10
            3.11
            3.12
            3.14
            3.15
            3.13
      - run: ci/run pythons "$STAGE"
        env:
          STAGE: ${{ matrix.stage }}
