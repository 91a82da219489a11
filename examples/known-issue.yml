# Points reports of a known problem at its pinned issue. A rule comments once on an item, however often it runs.
version: 1

rules:
  - name: known-proxy-timeout
    for: issues
    if:
      text: [ETIMEDOUT, '/proxy.{0,40}time[ds]? ?out/i']
      not: number <= 123 # the pinned issue itself, and what came before it
    comment: 'Time-outs behind a proxy are a known problem. See #123, which has a workaround.'
