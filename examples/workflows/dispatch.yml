# Triage some items, or the whole backlog, by hand. It only plans unless the box is unticked.
name: Triage by hand

on:
  workflow_dispatch:
    inputs:
      issue-numbers:
        description: Such as 12, 15-20. Empty for the whole backlog.
        type: string
      dry-run:
        description: Only plan
        type: boolean
        default: true

permissions:
  contents: read
  issues: write
  pull-requests: write

concurrency:
  group: triage-sweep

jobs:
  triage:
    runs-on: ubuntu-latest
    steps:
      - uses: OWNER/triage@v1
        with:
          gemini-api-key: ${{ secrets.GEMINI_API_KEY }}
          issue-numbers: ${{ inputs.issue-numbers }}
          enabled: ${{ !inputs.dry-run }}

      - uses: actions/upload-artifact@v6
        if: ${{ always() }}
        with:
          name: triage
          path: artifacts
