name: Triage
description: Label, route, answer and close issues and pull requests from one config file, without fighting people
branding: { icon: tag, color: purple }

inputs:
  github-token:
    description: The token to read and write with. Also read from `GITHUB_TOKEN`.
    default: ${{ github.token }}
  gemini-api-key:
    description: Also read from `GEMINI_API_KEY`. With no key, all that needs no model still works.
  openai-api-key:
    description: For an OpenAI-compatible service. Also read from `OPENAI_API_KEY`.
  config-path:
    description: The config. If the default one is missing, `.github/labeler.yml` or the prompt file is used.
    default: .github/triage.yml
  issue-number:
    description: The item to triage. Unset, it is the event's; a scheduled or dispatched run then sweeps the open backlog.
  issue-numbers:
    description: Several items, with spaces, commas or new lines between. `#12`, `10-20` and addresses work too.
  pr-number:
    description: The same, as actions/labeler spells it.
  enabled:
    description: "`false` only plans, and logs each operation behind `[dry-run]`."
    default: "true"
  model-fast:
    description: Overrides the config's `model.fast`.
  model-pro:
    description: Overrides the config's `model.pro`.
  model-temperature:
    description: From 0 to 2. Sent only when set.
  max-triages:
    description: Items that may get the pro pass in a run, dry or not. Blank for no cap.
    default: "20"
  max-changes:
    description: Items that a run may change; the rest are deferred. Blank for no cap.
    default: "100"
  max-timeline-events:
    description: The newest events that `policy` shows to the model. The promises use the whole timeline.
    default: "50"
  prompt-path:
    description: A prose policy, used if the config has `policy` without its own `prompt`, or if there is no config.
    default: .github/AutoTriage.prompt
  db-path:
    description: A file that keeps answers and history between runs. It is only ever a cache.
  artifacts-path:
    description: The folder for the plan and the model's input and output.
    default: artifacts
  plan-path:
    description: Apply this reviewed plan instead of making one.
  repository:
    description: Another repository than the workflow's, as `owner/name`.
  shard:
    description: One part of a sweep in a job matrix, from `1/4` to `4/4`.
    default: 1/1
  sync-labels:
    description: For an actions/labeler file. Take the action's own labels off when they no longer match.
    default: "false"
  dot:
    description: For an actions/labeler file. Whether `*` matches a leading dot. Unset, it is off for a v4 file and on for later ones.
  repo-token:
    description: "`github-token`, as actions/labeler spells it."
  configuration-path:
    description: The path of an actions/labeler file to use as the config.

outputs:
  new-labels:
    description: The labels that were added, with commas between. In a dry run, those that would be.
  all-labels:
    description: The labels that the items have after the run, with commas between.
  assignee:
    description: Whom `owners` chose, as their `output` or else their login.
  plan:
    description: The path of `plan.json`.
  changed:
    description: The number of items that were changed. In a dry run, that would be.
  deferred:
    description: The number of items left for a later run.

runs:
  using: node24
  main: dist/action.js
