/** The YAML of each preset, loaded when a config extends it. */
export const PRESETS = new Map<string, () => Promise<{ default: string }>>([
  ['lifecycle', () => import('./presets/lifecycle.yml')],
  ['stale', () => import('./presets/stale.yml')],
  ['size', () => import('./presets/size.yml')],
  ['conventional', () => import('./presets/conventional.yml')],
  ['insights', () => import('./presets/insights.yml')],
]);
