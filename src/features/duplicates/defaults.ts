export const DEFAULT_MAX_LINKS = 3;
export const DEFAULT_THRESHOLD = 0.85;
