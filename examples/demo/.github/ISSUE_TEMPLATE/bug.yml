name: Bug report
description: Something does not work
labels: [kind/bug]
body:
  - type: textarea
    id: what
    attributes: { label: What happened? }
    validations: { required: true }
  - type: textarea
    id: steps
    attributes: { label: Steps to reproduce }
  - type: dropdown
    id: platform
    attributes:
      label: Platform
      options: [Windows, "macOS, Apple silicon", Linux]
  - type: dropdown
    id: users-affected
    attributes:
      label: Users affected
      options: [All, Most (> 50%), Some (< 50%), One]
  - type: dropdown
    id: workarounds
    attributes:
      label: Is there a workaround?
      options:
        - No and the platform is unusable
        - No but the platform is still usable
        - Yes, difficult
        - Yes, easy to implement
