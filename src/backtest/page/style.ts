import { html } from './markup.ts';

// prettier-ignore
export const STYLE = html`<style>
  :root { color-scheme: light dark; --ink: #1f2328; --faint: #59636e; --line: #d8dee4; --paper: #fff; --bar: #cfe4fb;
    --precision: #0969da; --recall: #bc4c00; --coverage: #6e7781 }
  @media (prefers-color-scheme: dark) {
    :root { --ink: #e6edf3; --faint: #9198a1; --line: #30363d; --paper: #0d1117; --bar: #17355c;
      --precision: #58a6ff; --recall: #f0883e; --coverage: #9198a1 }
  }
  body { max-width: 1100px; margin: 0 auto; padding: 24px 16px; font: 15px/1.45 system-ui, sans-serif;
    color: var(--ink); background: var(--paper) }
  h1 { margin: 0; font-size: 26px; overflow-wrap: anywhere }
  h2 { margin: 32px 0 0; font-size: 18px }
  p { margin: 4px 0 10px; color: var(--faint) }
  a { color: var(--precision) }
  dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(125px, 1fr)); gap: 10px; margin: 20px 0 0 }
  dl div { padding: 10px 12px; border: 1px solid var(--line); border-radius: 8px }
  dt { color: var(--faint); font-size: 13px }
  dd { margin: 0; font-size: 24px; font-weight: 600 }
  .charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(400px, 100%), 1fr)); gap: 0 28px }
  figure { margin: 0; max-width: 640px }
  text { font-size: 11px; fill: var(--faint) }
  .name { fill: var(--ink); stroke: var(--paper); stroke-width: 3px; paint-order: stroke; pointer-events: none }
  .grid { stroke: var(--line) }
  polyline { fill: none; stroke: currentColor; stroke-width: 2 }
  circle { fill: currentColor }
  .dot { color: var(--precision); fill-opacity: .35; stroke: currentColor }
  .precision { color: var(--precision) }
  .recall { color: var(--recall) }
  .coverage { color: var(--coverage) }
  .coverage polyline { stroke-dasharray: 5 4 }
  .key { margin-right: 16px }
  .key::before { content: ""; display: inline-block; width: 18px; margin-right: 6px; vertical-align: middle; border-top: 2px solid }
  .key.coverage::before { border-top-style: dashed }
  .rows { overflow-x: auto }
  table { width: min(100%, 560px); border-collapse: collapse; font-size: 14px }
  .wide { width: 100% }
  th { white-space: nowrap }
  .more { display: inline-block; margin: 8px 6px 0; color: var(--precision); font-size: 14px; cursor: pointer }
  @media screen { section:has(input:not(:checked)) .folded { display: none } }
  th, td { padding: 5px 10px; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line) }
  bdi { display: block; min-width: 8em; overflow-wrap: anywhere }
  .figure { width: 90px; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
  .share { background: linear-gradient(90deg, var(--bar) var(--share), transparent 0) no-repeat content-box }
  @media print { .more { display: none } }
</style>`;
