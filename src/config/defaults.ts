export const DEFAULT_CONFIG_PATH = '.github/triage.yml';
export const DEFAULT_LABELER_PATH = '.github/labeler.yml';
export const DEFAULT_PROMPT_PATH = '.github/AutoTriage.prompt';

export const DEFAULT_IDENTITY = ['github-actions[bot]'];

export const MODEL_DEFAULTS = {
  fast: ['gemini-3.5-flash-lite', 'gemini-flash-lite-latest'],
  pro: ['gemini-pro-latest', 'gemini-3.8-flash'],
  review: 'auto' as const,
  confidence: 0.8,
  concurrency: 8,
  openai: { model: 'gpt-5.4-mini', baseUrl: 'https://api.openai.com/v1' },
};
