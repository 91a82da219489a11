# Triage each issue when something happens to it.
name: Triage issues

on:
  issues:
    types: [opened, edited, reopened, labeled, unlabeled]
  issue_comment:
    types: [created]

permissions:
  contents: read
  issues: write

# One run at a time for an issue. A run that is dropped from the queue is not missed: the next reads the whole issue.
concurrency:
  group: triage-${{ github.event.issue.number }}

jobs:
  triage:
    if: ${{ !github.event.issue.pull_request }}
    runs-on: ubuntu-latest
    steps:
      - uses: OWNER/triage@v1
        with:
          gemini-api-key: ${{ secrets.GEMINI_API_KEY }}
