"use strict";
var r=Object.defineProperty;var a=Object.getOwnPropertyDescriptor;var d=Object.getOwnPropertyNames;var c=Object.prototype.hasOwnProperty;var l=(o,e)=>{for(var s in e)r(o,s,{get:e[s],enumerable:!0})},h=(o,e,s,i)=>{if(e&&typeof e=="object"||typeof e=="function")for(let t of d(e))!c.call(o,t)&&t!==s&&r(o,t,{get:()=>e[t],enumerable:!(i=a(e,t))||i.enumerable});return o};var f=o=>h(r({},"__esModule",{value:!0}),o);var u={};l(u,{default:()=>n});module.exports=f(u);var g=require("./chunk-EPXOE4VI.js"),n=`# A model's first reading of each open issue. It needs a model key, fills only empty groups, and never comments:
# the answers, with their reasons and quotes, go to the job summary.

labels:
  kind/bug: { color: d73a4a, description: Something is broken }
  kind/enhancement: { color: a2eeef, description: Improves something that exists }
  kind/feature: { color: 1d76db, description: Adds something new }
  kind/docs: { color: 0075ca, description: Documentation }
  kind/question: { color: d876e3, description: Asks for help or information }
  kind/cleanup: { color: c5def5, description: Upkeep that users do not see }
  category/interface: { color: bfd4f2, description: What users see and operate }
  category/api: { color: bfd4f2, description: What programs call }
  category/data: { color: bfd4f2, description: "Storage, formats and results" }
  category/performance: { color: bfd4f2, description: Speed and memory }
  category/setup: { color: bfd4f2, description: "Installing, building and configuring" }
  category/other: { color: bfd4f2, description: Fits no other category }
  urgency/critical: { color: b60205, description: "Estimated: cannot wait" }
  urgency/high: { color: d93f0b, description: "Estimated: blocks some users" }
  urgency/medium: { color: fbca04, description: "Estimated: has a workaround" }
  urgency/low: { color: c2e0c6, description: "Estimated: can wait" }
  effort/small: { color: c2e0c6, description: "Estimated: hours" }
  effort/medium: { color: fef2c0, description: "Estimated: days" }
  effort/large: { color: f9d0c4, description: "Estimated: weeks" }
  needs-attention: { color: e99695, description: A maintainer should reply soon }

groups:
  kind: { labels: "kind/*" }
  category: { for: issues, labels: "category/*" }
  # Apart from priority/*, which is the maintainers' decision.
  urgency: { for: issues, labels: "urgency/*" }
  effort: { for: issues, labels: "effort/*" }

questions:
  kind:
    ask: What kind of issue is this?
    choices:
      bug: Something does not work as documented or as it did
      enhancement: Asks to improve something that exists
      feature: Asks for something new
      docs: The documentation is wrong or lacks something
      question: Asks for help or information
      cleanup: Upkeep that users do not see
  category:
    ask: Which side of the project is this mainly about?
    choices:
      interface: What users see and operate, on a screen or a command line
      api: What programs call, and integrations
      data: Storage, formats, and wrong or lost results
      performance: Speed and memory
      setup: Installing, building, configuring and upgrading
      other: None of these
  urgency:
    ask: How urgent is this? Go by the harm that is described, not by how urgent the reporter says it is.
    choices:
      critical: Data is lost, or most users cannot work
      high: Some users cannot work, and have no workaround
      medium: It gets in the way, but there is a workaround
      low: A blemish, a wish or a question
  frustration:
    ask: >-
      How frustrated is the reporter? Go by their tone, not by how bad the problem is. Give 1 if calm, 4 if impatient,
      7 if angry or worn out, 10 if giving up on the project. Quote the words that show it.
    range: [1, 10]
  effort:
    ask: >-
      How much work would this be for someone who knows the project? You have not seen the code, so as the reason
      state what your estimate assumes.
    choices:
      small: Hours
      medium: Days
      large: Weeks or more

# A question is asked only while its rule can still add a label.
rules:
  - name: insights-kind
    for: issues
    only-if: state == "open"
    if: not has_label("kind/*")
    add: "kind/{{ kind }}"

  - name: insights-category
    for: issues
    only-if: state == "open"
    if: not has_label("category/*")
    add: "category/{{ category }}"

  - name: insights-urgency
    for: issues
    only-if: state == "open"
    if: not has_label("urgency/*")
    add: "urgency/{{ urgency }}"

  - name: insights-effort
    for: issues
    only-if: state == "open"
    if: not has_label("effort/*")
    add: "effort/{{ effort }}"

  # The reporter sees labels, so this one says what to do and nothing about them.
  - name: insights-frustration
    for: issues
    only-if: state == "open"
    if: frustration >= 7
    add: needs-attention
`;
