# Generates, simulates and builds an rmauth core. Copy this file to .github/workflows/.
#
# Under Settings > Secrets and variables > Actions, set the variable RMAUTH_REPOSITORY to the Git
# URL of rmauth, and RMAUTH_REVISION to the commit that you want to build with.
name: rmauth

on: [push, pull_request]

permissions:
  contents: read

env:
  # The design file that `rmauth generate` wrote, as committed in your repository.
  DESIGN: core/link_tagger.toml
  # One of `rmauth boards`.
  BOARD: icebreaker

jobs:
  core:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4

      - name: Install Yosys, nextpnr and IceStorm
        run: sudo apt-get update && sudo apt-get install -y yosys nextpnr-ice40 fpga-icestorm

      - name: Restore rmauth
        id: cache
        uses: actions/cache@v4
        with:
          path: ~/.cargo/bin/rmauth
          key: rmauth-${{ runner.os }}-${{ runner.arch }}-${{ vars.RMAUTH_REVISION }}

      - name: Install rmauth
        if: steps.cache.outputs.cache-hit != 'true'
        env:
          RMAUTH_REPOSITORY: ${{ vars.RMAUTH_REPOSITORY }}
          RMAUTH_REVISION: ${{ vars.RMAUTH_REVISION }}
        run: |
          : "${RMAUTH_REPOSITORY:?set this Actions variable}" "${RMAUTH_REVISION:?set this Actions variable}"
          cargo install --locked --git "$RMAUTH_REPOSITORY" --rev "$RMAUTH_REVISION" rmauth

      - name: Generate
        run: rmauth generate --config "$DESIGN" --out out/core

      - name: Simulate
        run: rmauth sim --config "$DESIGN" --cycles 10000000 --seed "$GITHUB_RUN_NUMBER" --junit out/sim.xml

      - name: Build
        run: rmauth build --config "$DESIGN" --board "$BOARD" --out out/build

      - name: Keep the results, and the waveform of a failure
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: rmauth
          path: |
            out/
            rmauth-failure.*
