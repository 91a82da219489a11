"use strict";
var t=Object.defineProperty;var s=Object.getOwnPropertyDescriptor;var d=Object.getOwnPropertyNames;var c=Object.prototype.hasOwnProperty;var l=(i,e)=>{for(var o in e)t(i,o,{get:e[o],enumerable:!0})},p=(i,e,o,n)=>{if(e&&typeof e=="object"||typeof e=="function")for(let r of d(e))!c.call(i,r)&&r!==o&&t(i,r,{get:()=>e[r],enumerable:!(n=s(e,r))||n.enumerable});return i};var g=i=>p(t({},"__esModule",{value:!0}),i);var f={};l(f,{default:()=>a});module.exports=g(f);var u=require("./chunk-EPXOE4VI.js"),a=`# Where each issue stands in triage, and each pull request in review. It never comments or closes.
# People set kind/*, priority/* and blocked/*, or your own rules do.

never-close: blocked/hold

labels:
  triage/needs-triage: { color: fbca04, description: Waiting for a maintainer to look at it }
  triage/needs-information: { color: d876e3, description: Waiting for the author to reply }
  triage/accepted: { color: 0e8a16, description: Ready to be worked on }
  review/needs-review: { color: fbca04, description: Waiting for a review }
  review/changes-requested: { color: d93f0b, description: Waiting for the author to make changes }
  review/lgtm: { color: 0e8a16, description: Approved as it stands }
  blocked/needs-decision: { color: "5319e7", description: Waiting for the maintainers to decide }
  blocked/hold: { color: b60205, description: On hold. Never closed automatically }
  kind/bug: { color: d73a4a, description: Something is broken }
  kind/enhancement: { color: a2eeef, description: Improves something that exists }
  kind/feature: { color: 1d76db, description: Adds something new }
  kind/cleanup: { color: c5def5, description: Upkeep that users do not see }
  kind/optimization: { color: bfdadc, description: Makes it faster or smaller }
  kind/change: { color: d4c5f9, description: Changes behaviour in a compatible way }
  kind/breaking: { color: b60205, description: Users must change something to upgrade }
  priority/P0: { color: b60205, description: Drop everything }
  priority/P1: { color: d93f0b, description: For the next release }
  priority/P2: { color: fbca04, description: "Wanted, with no date" }
  priority/P3: { color: c2e0c6, description: Nice to have }

groups:
  triage:
    for: issues
    labels: [triage/needs-triage, triage/needs-information, triage/accepted]
    initial: triage/needs-triage
    # Only a person takes an issue out of triage/accepted.
    transitions:
      triage/needs-triage: [triage/needs-information, triage/accepted]
      triage/needs-information: [triage/needs-triage, triage/accepted]
  review:
    for: pull-requests
    labels: [review/needs-review, review/changes-requested, review/lgtm]
  kind: { labels: "kind/*" }
  priority: { labels: "priority/*" }
  # blocked/* is no group, so that blocked/needs-decision cannot push a hold off.

rules:
  - name: triage-replied
    for: issues
    only-if: state == "open"
    if: has_label("triage/needs-information") and replied_since("triage/needs-information")
    add: triage/needs-triage
    force: when-new

  # A verdict that a person gave by label lasts until the next push, as a review does.
  - name: review-pushed
    for: pull-requests
    only-if: state == "open" and not is_draft
    if: review == "none" and has_label("review/*") and pushed_since("review/*")
    add: review/needs-review
    force: when-new

  - name: review-needed
    for: pull-requests
    only-if: state == "open"
    if: review == "none" and not is_draft
    add: review/needs-review
    sync: true
    force: when-new

  - name: review-changes-requested
    for: pull-requests
    only-if: state == "open"
    if: review == "changes-requested"
    add: review/changes-requested
    sync: true
    force: when-new

  - name: review-approved
    for: pull-requests
    only-if: state == "open"
    if: review == "approved"
    add: review/lgtm
    sync: true
    force: when-new
`;
