export const DEFAULT_MIN_ABSENCE = '6h';
