name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  CARGO_INCREMENTAL: 0
  CARGO_TERM_COLOR: always

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # A fixed version, so that a new lint arrives with a commit and not overnight.
      - run: |
          rustup toolchain install 1.95.0 --profile minimal --component clippy,rustfmt
          rustup default 1.95.0
      - uses: Swatinem/rust-cache@v2
      - run: cargo xtask ci

  tests:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, rust: 1.89.0 } # the oldest supported
          - { os: macos-latest, rust: 1.95.0 } # ARM
          - { os: windows-latest, rust: 1.95.0 }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      # Samples and snapshots are compared byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install ${{ matrix.rust }} --profile minimal
      - run: rustup default ${{ matrix.rust }}
      - uses: Swatinem/rust-cache@v2
      - run: cargo xtask test

  semver:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: obi1kenobi/cargo-semver-checks-action@v2
        with:
          baseline-rev: 6342f47
          release-type: minor
          package: shiftmatch, shiftmatch-assignment, shiftmatch-geometry, shiftmatch-hausdorff, shiftmatch-partial, shiftmatch-search
