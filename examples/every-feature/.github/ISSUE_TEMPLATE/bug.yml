name: Bug report
description: Something does not work
labels: [kind/bug]
body:
  - type: textarea
    id: what
    attributes:
      label: What happened?
    validations:
      required: true
  - type: dropdown
    id: platform
    attributes:
      label: Platform
      multiple: true
      options: [Windows, "macOS, Apple silicon", Linux]
  - type: dropdown
    id: release
    attributes:
      label: Release
      options: ["3.9", "3.10"]
  - type: input
    id: build
    attributes:
      label: Build (Help → About)
  - type: dropdown
    id: users-affected
    attributes:
      label: Users affected
      options: [All, Some, One]
  - type: dropdown
    id: workaround
    attributes:
      label: Is there a workaround?
      options: ["Yes", "No"]
  - type: checkboxes
    id: history
    attributes:
      label: History
      options:
        - label: It worked before
  - type: checkboxes
    id: terms
    attributes:
      label: Before you send
      options:
        - label: I’ve searched the open issues
          required: true
