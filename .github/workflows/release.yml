# Builds the wheels and the sdist as artifacts of the run. Nothing is published.
name: Release wheels

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: release-${{ github.ref }}

jobs:
  wheel:
    name: ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    steps:
      - uses: actions/checkout@08c6903cd8c0fde910a37f88322edcfb5dd907a8 # v5.0.0
        with:
          persist-credentials: false
      - uses: actions/setup-python@e797f83bcb11b83ae66e0230d6156d7c80228e7c # v6.0.0
        with:
          python-version: "3.13"
      - run: python -m pip install build==1.6.1
      - name: Build the sdist, and the wheel from it
        run: python -m build
      - name: Check the wheel against manylinux_2_17, and give it that tag
        if: runner.os == 'Linux'
        run: |
          python -m pip install auditwheel==6.8.2 patchelf==0.19.3.0
          auditwheel repair --plat "manylinux_2_17_$(uname -m)" --wheel-dir dist dist/*-linux_*.whl
          rm dist/*-linux_*.whl
      - name: Install the wheel
        shell: bash
        run: |
          python -m pip install dist/*.whl
          slotshim-config --version --cflags --ldflags
      - uses: actions/upload-artifact@ea165f8d65b6e75b540449e92b4886f43607fa02 # v4.6.2
        with:
          name: wheel-${{ matrix.os }}
          path: dist/*.whl
          if-no-files-found: error
      - if: matrix.os == 'ubuntu-24.04'
        uses: actions/upload-artifact@ea165f8d65b6e75b540449e92b4886f43607fa02 # v4.6.2
        with:
          name: sdist
          path: dist/*.tar.gz
          if-no-files-found: error
