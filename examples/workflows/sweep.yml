# Go through the open backlog every night. Deadlines and idle periods only pass in a run like this one.
name: Triage the backlog

on:
  schedule:
    - cron: "17 3 * * *"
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
    steps:
      - uses: actions/cache/restore@v5
        with:
          path: triage-db.json
          key: triage-db-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: triage-db-

      - uses: OWNER/triage@v1
        with:
          gemini-api-key: ${{ secrets.GEMINI_API_KEY }}
          db-path: triage-db.json

      # Also after a failure or a cancellation, so that the answers that were paid for are kept.
      - uses: actions/cache/save@v5
        if: ${{ always() && hashFiles('triage-db.json') != '' }}
        with:
          path: triage-db.json
          key: triage-db-${{ github.run_id }}-${{ github.run_attempt }}

      # "triage undo" needs this plan.json.
      - uses: actions/upload-artifact@v6
        if: ${{ always() }}
        with:
          name: triage
          path: artifacts
