import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

const within = (...folders) => folders.map((folder) => `src/${folder}/**/*.ts`);

/** These decide. They get all that they need as arguments. */
const PURE = within('features', 'plan', 'conditions', 'item', 'text');

/** Types may cross any boundary: they leave no code behind. */
const forbid = (...patterns) => ({
  '@typescript-eslint/no-restricted-imports': [
    'error',
    { patterns: patterns.map(([regex, message]) => ({ regex, message, allowTypeImports: true })) },
  ],
});
const NO_ENTRY = ['^(\\.\\./)+(action|cli)/|^@actions/core', 'Only the entries know how a run was started.'];
const NO_WIRING = ['^(\\.\\./)+run/', 'run/ wires the parts together. They do not call back into it.'];
const NO_CLIENT = [
  '^(\\.\\./)+github/|^@actions/github|^@google/genai|/model/(connect|gemini|openai)\\.ts$',
  'Only run/ opens a client. Take a Repository or a Model as an argument.',
];
const NO_EFFECTS = [
  '^(\\.\\./)+(network|db|snapshot)/|^node:(fs|http|https|net|child_process)',
  'What decides may not read or write. Fetch it in run/gatherers/, and pass it as a signal.',
];

export default typescript.config(
  { ignores: ['dist', '.build', 'coverage'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { 'no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  { files: ['__tests__/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strict],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver()],
    },
    rules: { 'import-x/no-cycle': ['error', { ignoreExternal: true }] },
  },
  {
    files: ['src/*/**/*.ts'],
    ignores: within('action', 'cli'),
    rules: {
      ...forbid(NO_ENTRY, NO_WIRING, NO_CLIENT),
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'env', message: 'Only the entries read the environment.' },
      ],
    },
  },
  { files: within('github', 'model'), rules: forbid(NO_ENTRY, NO_WIRING) },
  { files: within('run', 'backtest'), rules: forbid(NO_ENTRY) },
  {
    files: PURE,
    rules: {
      ...forbid(NO_ENTRY, NO_WIRING, NO_CLIENT, NO_EFFECTS),
      'no-restricted-globals': ['error', 'fetch', 'process', 'setTimeout'],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'The time is an argument: use facts.now.' },
        { object: 'Math', property: 'random', message: 'The same item must give the same plan.' },
      ],
    },
  },
);
