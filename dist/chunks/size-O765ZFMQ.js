"use strict";
var l=Object.defineProperty;var o=Object.getOwnPropertyDescriptor;var r=Object.getOwnPropertyNames;var c=Object.prototype.hasOwnProperty;var t=(s,e)=>{for(var i in e)l(s,i,{get:e[i],enumerable:!0})},u=(s,e,i,a)=>{if(e&&typeof e=="object"||typeof e=="function")for(let n of r(e))!c.call(s,n)&&n!==i&&l(s,n,{get:()=>e[n],enumerable:!(a=o(e,n))||a.enumerable});return s};var h=s=>u(l({},"__esModule",{value:!0}),s);var z={};t(z,{default:()=>d});module.exports=h(z);var p=require("./chunk-EPXOE4VI.js"),d=`# One size label on each pull request, by lines added plus lines removed. A size that a person chose stays.

labels:
  size/XS: { color: 3cbf00, description: Under 10 changed lines }
  size/S: { color: 5d9801, description: 10 to 29 changed lines }
  size/M: { color: 7f7203, description: 30 to 99 changed lines }
  size/L: { color: a14c05, description: 100 to 499 changed lines }
  size/XL: { color: c32607, description: 500 to 999 changed lines }
  size/XXL: { color: e50009, description: 1000 or more changed lines }

groups:
  size: { for: pull-requests, labels: "size/*" }

# Each range has both ends, so that taking a label off does not let a smaller one on.
rules:
  - name: size-xs
    for: pull-requests
    if: changed_lines < 10
    add: size/XS
    sync: true

  - name: size-s
    for: pull-requests
    if: changed_lines >= 10 and changed_lines < 30
    add: size/S
    sync: true

  - name: size-m
    for: pull-requests
    if: changed_lines >= 30 and changed_lines < 100
    add: size/M
    sync: true

  - name: size-l
    for: pull-requests
    if: changed_lines >= 100 and changed_lines < 500
    add: size/L
    sync: true

  - name: size-xl
    for: pull-requests
    if: changed_lines >= 500 and changed_lines < 1000
    add: size/XL
    sync: true

  - name: size-xxl
    for: pull-requests
    if: changed_lines >= 1000
    add: size/XXL
    sync: true
`;
