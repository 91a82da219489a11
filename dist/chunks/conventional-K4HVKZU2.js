"use strict";
var o=Object.defineProperty;var r=Object.getOwnPropertyDescriptor;var d=Object.getOwnPropertyNames;var l=Object.prototype.hasOwnProperty;var c=(n,e)=>{for(var t in e)o(n,t,{get:e[t],enumerable:!0})},u=(n,e,t,a)=>{if(e&&typeof e=="object"||typeof e=="function")for(let i of d(e))!l.call(n,i)&&i!==t&&o(n,i,{get:()=>e[i],enumerable:!(a=r(e,i))||a.enumerable});return n};var p=n=>u(o({},"__esModule",{value:!0}),n);var f={};c(f,{default:()=>s});module.exports=p(f);var m=require("./chunk-EPXOE4VI.js"),s=`# A pull request's kind, from a Conventional Commits title such as "fix(parser): stop at the end".
# A kind that a person chose stays. The labels are those of preset:lifecycle, and kind/docs.

labels:
  kind/bug: { color: d73a4a, description: Something is broken }
  kind/feature: { color: 1d76db, description: Adds something new }
  kind/optimization: { color: bfdadc, description: Makes it faster or smaller }
  kind/docs: { color: 0075ca, description: Documentation }
  kind/change: { color: d4c5f9, description: Changes behaviour in a compatible way }
  kind/cleanup: { color: c5def5, description: Upkeep that users do not see }
  kind/breaking: { color: b60205, description: Users must change something to upgrade }

groups:
  kind: { labels: "kind/*" }

rules:
  - name: conventional-fix
    for: pull-requests
    if: { title: '/^fix(\\([^)]*\\))?:/i' }
    add: kind/bug
    sync: true

  - name: conventional-feat
    for: pull-requests
    if: { title: '/^feat(\\([^)]*\\))?:/i' }
    add: kind/feature
    sync: true

  - name: conventional-perf
    for: pull-requests
    if: { title: '/^perf(\\([^)]*\\))?:/i' }
    add: kind/optimization
    sync: true

  - name: conventional-docs
    for: pull-requests
    if: { title: '/^docs(\\([^)]*\\))?:/i' }
    add: kind/docs
    sync: true

  - name: conventional-revert
    for: pull-requests
    if: { title: '/^revert(\\([^)]*\\))?:/i' }
    add: kind/change
    sync: true

  - name: conventional-cleanup
    for: pull-requests
    if: { title: '/^(build|chore|ci|refactor|style|test)(\\([^)]*\\))?:/i' }
    add: kind/cleanup
    sync: true

  # Only "!" counts. A body may quote another project's BREAKING CHANGE, as dependency updates do.
  - name: conventional-breaking
    for: pull-requests
    if: { title: '/^[a-z]+(\\([^)]*\\))?!:/i' }
    add: kind/breaking
    sync: true
`;
