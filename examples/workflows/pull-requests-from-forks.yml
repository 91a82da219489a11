# pull_request_target gives a fork's pull request a token that can write. That is safe here because nothing of the
# pull request runs: never add a checkout or a build step to this workflow.
#
# A public repository must first allow the event, under Settings > Actions > Policies. If you would rather not,
# delete it: the schedule does the same work, only later.
name: Triage pull requests

on:
  pull_request_target:
    types: [opened, edited, synchronize, reopened, ready_for_review, converted_to_draft, review_requested, labeled, unlabeled]
  # A review of a fork's pull request gets a read-only token, so a sweep picks reviews up. It takes in open issues too.
  schedule:
    - cron: "17 * * * *"
  workflow_dispatch:

permissions:
  contents: read # the config, from the base branch
  pull-requests: write
  issues: write # to create labels, and for the issues of a sweep

# One run at a time for each pull request. A run reads the state as it then is, so a dropped one loses nothing.
concurrency:
  group: triage-${{ github.event.pull_request.number || 'sweep' }}
  cancel-in-progress: false

jobs:
  triage:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: OWNER/triage@v1
