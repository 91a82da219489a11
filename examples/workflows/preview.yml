# Checks a pull request that changes the config or a template, and shows in the job summary
# what would change on recent issues. It needs no secret and no checkout, so it works for forks.
name: Preview triage

on:
  pull_request:
    paths: # add any other file that the config extends
      - .github/triage.yml
      - .github/labeler.yml
      - .github/ISSUE_TEMPLATE/**

permissions:
  contents: read
  issues: read
  pull-requests: read

jobs:
  preview:
    runs-on: ubuntu-latest
    timeout-minutes: 5 # the new config may be a stranger's, with slow patterns
    steps:
      - uses: OWNER/triage@v1
        with:
          enabled: false # triage of the pull request itself is left to the main workflow
