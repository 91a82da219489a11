/** The YAML of each preset, loaded when a config extends it. */
export const PRESETS = new Map<string, () => Promise<{ default: string }>>([]);
