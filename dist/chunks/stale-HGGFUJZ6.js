"use strict";
var o=Object.defineProperty;var c=Object.getOwnPropertyDescriptor;var i=Object.getOwnPropertyNames;var d=Object.prototype.hasOwnProperty;var r=(l,e)=>{for(var n in e)o(l,n,{get:e[n],enumerable:!0})},y=(l,e,n,t)=>{if(e&&typeof e=="object"||typeof e=="function")for(let a of i(e))!d.call(l,a)&&a!==n&&o(l,a,{get:()=>e[a],enumerable:!(t=c(e,a))||t.enumerable});return l};var f=l=>y(o({},"__esModule",{value:!0}),l);var h={};r(h,{default:()=>s});module.exports=f(h);var m=require("./chunk-EPXOE4VI.js"),s=`# Marks what has been idle for 30 days. It needs a scheduled run. To warn and then close as well:
#
#   rules:
#     - { name: stale-rotten, enabled: true }
#     - { name: stale-close, enabled: true }

never-close: [blocked/hold, lifecycle/keepalive]

labels:
  lifecycle/stale: { color: cfd3d7, description: Nothing has happened here for a while }
  lifecycle/rotten: { color: 6a737d, description: May be closed unless something happens }
  lifecycle/keepalive: { color: 0e8a16, description: Never marked stale or closed automatically }
  blocked/hold: { color: b60205, description: On hold. Never closed automatically }

rules:
  # \`sync\` takes the label off on any activity. \`when-new\`: if a person took it off, only a new idle period brings it back.
  - name: stale
    only-if: state == "open"
    if: idle_days >= 30 and not has_label("lifecycle/keepalive")
    add: lifecycle/stale
    sync: true
    force: when-new

  # For labels that a person put on. The day's grace lets them say why without undoing it.
  - name: stale-revived
    only-if: state == "open" and has_label("lifecycle/stale")
    if: >-
      has_label("lifecycle/keepalive") or replied_since("lifecycle/stale")
      or label_days("lifecycle/stale") - idle_days > 1
    remove: lifecycle/stale
    force: when-new

  - name: stale-rotten-revived
    only-if: state == "open" and has_label("lifecycle/rotten")
    if: >-
      has_label("lifecycle/keepalive") or replied_since("lifecycle/rotten")
      or label_days("lifecycle/rotten") - idle_days > 1
    remove: lifecycle/rotten
    force: when-new

  # It counts from the label, so a first sweep of an old backlog warns nobody.
  - name: stale-rotten
    enabled: false
    only-if: state == "open"
    if: >-
      label_days("lifecycle/stale") >= 30 and idle_days >= 30
      and not has_label("blocked/*") and not has_label("lifecycle/keepalive")
    add: lifecycle/rotten
    sync: true
    force: when-new
    comment: >-
      @{{ author }}, nothing has happened here for a long time, so this may be closed soon.
      If it still matters, a comment keeps it open.

  # Only after the warning above, and only if nobody has done anything since. A label alone closes nothing.
  - name: stale-close
    enabled: false
    only-if: state == "open" and idle_days >= comment_days("stale-rotten")
    if: has_label("lifecycle/rotten") and comment_days("stale-rotten") >= 14
    comment: "Closing this for now, as nothing has happened. @{{ author }}, a comment from you reopens it."
    close: not-planned

  - name: stale-reopen
    if: >-
      state == "closed" and comment_days("stale-close") >= 0
      and has_label("lifecycle/rotten") and replied_since("lifecycle/rotten")
    reopen: true
`;
