# Builds one release tarball on Linux. Each platform then tests a clone, and that tarball's addon.
name: platforms

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  release:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    outputs:
      tarball: ${{ steps.name.outputs.tarball }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: npm run release
      - id: name
        run: echo "tarball=out/release/ndshare-$(node -p 'require("./package.json").version').tgz" >> "$GITHUB_OUTPUT"
      - uses: actions/upload-artifact@v5
        with:
          name: tarball
          path: ${{ steps.name.outputs.tarball }}
          if-no-files-found: error

  test:
    name: ${{ matrix.platform }}
    needs: release
    # The clones are tested even if the release fails.
    if: ${{ !cancelled() }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: Linux x64, runner: ubuntu-24.04 }
          - { platform: Linux arm64, runner: ubuntu-24.04-arm }
          - { platform: macOS arm64, runner: macos-15 }
          - { platform: macOS x64, runner: macos-15-intel }
          # CXX is not set, so this clone tests js and wasm, and the tarball supplies the addon.
          - { platform: Windows x64, runner: windows-2025 }
    defaults:
      run:
        # PowerShell would take the `--` of an npm command for its own.
        shell: bash
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: npm start
      - run: npm test
        if: ${{ !cancelled() }}
        env:
          # These runners have no Redis. .ci/run has.
          NDSHARE_WITHOUT_REDIS: 1
      - uses: actions/download-artifact@v6
        id: download
        if: ${{ !cancelled() && needs.release.result == 'success' }}
        with:
          name: tarball
          path: out/release
      - run: npm run check:platforms -- host --tarball "$TARBALL"
        if: ${{ !cancelled() && steps.download.outcome == 'success' }}
        env:
          TARBALL: ${{ needs.release.outputs.tarball }}
