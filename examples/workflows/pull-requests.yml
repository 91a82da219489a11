# For a repository whose pull requests come from its own branches. With forks, use pull-requests-from-forks.yml.
name: Triage pull requests

on:
  pull_request:
    types: [opened, edited, synchronize, reopened, ready_for_review, converted_to_draft, review_requested, labeled, unlabeled]
  pull_request_review:
    types: [submitted, dismissed]

permissions:
  contents: read # the config, from the base branch
  pull-requests: write
  issues: write # only to create labels

# One run at a time for each pull request. A run reads the state as it then is, so a dropped one loses nothing.
concurrency:
  group: triage-${{ github.event.pull_request.number }}
  cancel-in-progress: false

jobs:
  triage:
    # On these events a fork's token is read-only.
    if: github.event.pull_request.head.repo.full_name == github.repository
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: OWNER/triage@v1
