# Tests every push. A tag also gets the archives, and publishes the page.
# This has been checked with actionlint, and has never been run.
name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: scripts/test

  page:
    runs-on: ubuntu-latest
    env:
      CHROMIUM: /usr/bin/google-chrome
      FIREFOX: /usr/bin/firefox
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: cargo build --locked --no-default-features && scripts/test-web chromium firefox

  linux:
    if: startsWith(github.ref, 'refs/tags/')
    runs-on: ubuntu-latest
    # A program needs a C library as new as its builder's. This has glibc 2.34, and updates until 2032.
    container: almalinux:9
    steps:
      - run: dnf install -y alsa-lib-devel binutils gcc git-core gzip pkgconf-pkg-config python3 systemd-devel tar
      - uses: actions/checkout@v7
      - run: |
          curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal
          echo "$HOME/.cargo/bin" >>"$GITHUB_PATH"
      - run: scripts/release linux
      - name: It needs nothing newer than glibc 2.34
        run: |
          newest=$(objdump -T target/release/oric | grep -oE 'GLIBC_2\.[0-9]+' | cut -d. -f2 | sort -n | tail -1)
          ((newest <= 34))
      - uses: actions/upload-artifact@v7
        with:
          name: linux
          path: target/dist/*.tar.gz

  release:
    needs: [test, page, linux]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: scripts/release web windows
      - uses: actions/download-artifact@v8
        with:
          name: linux
          path: target/dist
      - run: gh release create "$GITHUB_REF_NAME" target/dist/* --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: target/web

  publish:
    needs: release
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
