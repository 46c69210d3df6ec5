# Runs the Rust tests on each platform, and builds and tests the command and the wheel there.
name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-26, target: aarch64-apple-darwin }
          - { runner: macos-26-intel, target: x86_64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    env:
      CARGO_PROFILE_RELEASE_STRIP: symbols
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install the Rust of rust-toolchain.toml
        run: rustup toolchain install
      - name: Run the Rust tests
        run: cargo test --workspace --locked --no-fail-fast
      - name: Build and try the command
        run: |
          cargo install --locked --path . --root command
          command/bin/aco-simd generate uniform 2000 --output cities.tsp
          command/bin/aco-simd cities.tsp --time-limit 1 --output cities.tour
          command/bin/aco-simd eval cities.tsp cities.tour
      # An artifact loses its files' permissions, and a tar archive inside it keeps them.
      - name: Pack the command
        run: |
          cp FONT-LICENSE LICENSE-APACHE LICENSE-MIT command/bin
          cd command/bin
          tar -czf ../aco-simd-${{ matrix.target }}.tar.gz -- *
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --release --locked --out dist
      - name: Test the wheel
        run: |
          python -m pip install dist/*.whl -r .ci/requirements.txt
          python -m pytest
      - uses: actions/upload-artifact@v7
        with:
          name: command-${{ matrix.target }}
          path: command/*.tar.gz
          if-no-files-found: error
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.target }}
          path: dist/*.whl
          if-no-files-found: error

  sdist:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - name: Check the sdist's lock file
        run: |
          tar -xf dist/*.tar.gz -C "$RUNNER_TEMP"
          cargo fetch --locked --manifest-path "$RUNNER_TEMP"/aco_simd-*/Cargo.toml
      - uses: actions/upload-artifact@v7
        with:
          name: sdist
          path: dist/*.tar.gz
          if-no-files-found: error
