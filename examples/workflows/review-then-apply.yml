# Plan, wait for a maintainer to read the job summary, then write exactly that plan.
# Give the environment "triage" a required reviewer, under Settings > Environments.
name: Triage after review

on:
  workflow_dispatch:

permissions: {}

concurrency:
  group: triage-sweep

jobs:
  plan:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      issues: read
      pull-requests: read
    steps:
      - uses: OWNER/triage@v1
        with:
          gemini-api-key: ${{ secrets.GEMINI_API_KEY }}
          enabled: false

      - uses: actions/upload-artifact@v6
        with:
          name: planned
          path: artifacts

  apply:
    needs: plan
    environment: triage
    runs-on: ubuntu-latest
    permissions:
      contents: read
      issues: write
      pull-requests: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: planned
          path: planned

      - uses: OWNER/triage@v1
        with:
          plan-path: planned/plan.json

      - uses: actions/upload-artifact@v6
        if: ${{ always() }}
        with:
          name: applied
          path: artifacts
