name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20 # the code-server of the editor tests needs it
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install 1.95 --component clippy,rustfmt && rustup default 1.95
      - run: bash .ci/run
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: screenshots
          path: target/editor-tests/*.png

  dist:
    strategy:
      fail-fast: false
      matrix:
        # An older Ubuntu, so that the programs need no recent glibc.
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo xtask dist
      - name: Run a program from the archive
        run: |
          mkdir ../unpacked
          tar -xzf target/dist/brewin-*.tar.gz -C ../unpacked --strip-components=1
          cd ../unpacked
          bin/brewin-ls --version
          test "$(echo 'func main() { print(6 * 7); }' | bin/brewin run -)" = 42
      - name: Run a program from the wheel
        run: |
          python -m pip install --no-index target/dist/brewin-*.whl
          test "$(echo 'func main() { print(6 * 7); }' | brewin run -)" = 42
      - uses: actions/upload-artifact@v4
        with:
          name: brewin-${{ matrix.os }}
          path: target/dist/*
          if-no-files-found: error
