export const AREA_DEFAULTS = { max: 1, similarity: 0.125, bodyWeight: 0.025 };
