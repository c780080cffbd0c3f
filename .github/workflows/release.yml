# NOT RUN: this workflow has never run on GitHub, and nothing of Aigu has run on macOS or on real
# Windows. The scripts that it calls have run on Debian 12, and under Wine there. Expect to mend it.
#
# It builds and checks every file of a release. For a tag such as v0.2.0 it drafts the release.
name: Release

on:
  push:
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # The tests need Debian's own editors and browsers. The Linux build takes its oldest usable C
  # library from here too.
  linux:
    runs-on: ubuntu-latest
    container:
      image: python:3.11-bookworm
      options: --init --shm-size=2g
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          # Earlier releases' plugins are tested too.
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: Test, lint, then build and check the files
        run: .ci/run --no-wine
        env:
          # PyTorch without its GPU libraries, which weigh several gigabytes.
          PIP_EXTRA_INDEX_URL: https://download.pytorch.org/whl/cpu
      - uses: actions/upload-artifact@v4
        with:
          name: linux
          path: dist/aigu-*

  other-systems:
    needs: linux
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest, macos-15-intel]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v4
        with:
          name: linux
          path: dist
      - run: python scripts/standalone.py build dist/*.whl
      - run: python scripts/standalone.py test dist/*.whl --numprocesses 2
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: |
            dist/*-windows-*
            dist/*-macos-*

  draft:
    if: github.ref_type == 'tag'
    needs: other-systems
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Check that the tag is the version
        run: test -f "aigu-${GITHUB_REF_NAME#v}.tar.gz"
      - run: sha256sum aigu-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes aigu-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
