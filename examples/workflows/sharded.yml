# Spread a very large backlog over four jobs. They share the token's rate limit, but each has its own caps and db.
name: Triage the backlog in parts

on:
  schedule:
    - cron: "17 3 * * 0"
  workflow_dispatch:

permissions:
  contents: read
  issues: write
  pull-requests: write

concurrency:
  group: triage-sweep

jobs:
  sweep:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/cache@v5
        with:
          path: triage-db.json
          key: triage-shard-${{ matrix.shard }}-${{ github.run_id }}
          restore-keys: triage-shard-${{ matrix.shard }}-

      - uses: OWNER/triage@v1
        with:
          gemini-api-key: ${{ secrets.GEMINI_API_KEY }}
          db-path: triage-db.json
          shard: ${{ matrix.shard }}/4
          max-changes: 50

      - uses: actions/upload-artifact@v6
        if: ${{ always() }}
        with:
          name: triage-${{ matrix.shard }}
          path: artifacts
