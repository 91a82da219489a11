name: Bug
description: The action or the command line did something wrong
labels: [kind/bug]
body:
  - type: dropdown
    id: harm
    attributes:
      label: What went wrong?
      options:
        - It undid a person's work, repeated itself or closed the wrong item
        - It failed, or left something undone
        - A message or the docs misled me
    validations: { required: true }
  - type: textarea
    id: details
    attributes:
      label: What happened, and what did you expect?
    validations: { required: true }
  - type: textarea
    id: explanation
    attributes:
      label: Output of triage explain
      description: Or the step's log. Take out anything private.
      render: text
