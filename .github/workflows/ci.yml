name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      # The oldest that is supported. The `node` package gives the tests Node 24.
      - uses: actions/setup-node@v6
        with:
          node-version: 20
          cache: npm
      - run: bash .ci/run
      - name: The committed bundle runs on Node 20
        run: node dist/cli.js run --root examples/demo --snapshot examples/demo/issues.jsonl
