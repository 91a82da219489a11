export default {
  testMatch: ['<rootDir>/__tests__/**/*.test.js'],
  globalSetup: '<rootDir>/__tests__/support/build-bundle.js',
  transform: { '\\.(ts|yml)$': '<rootDir>/__tests__/support/transform.cjs' },
  extensionsToTreatAsEsm: ['.ts'],
  testTimeout: 60_000,
  maxWorkers: '100%',
};
