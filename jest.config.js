module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  // Most tests run real processes against real clocks, and two files at once would starve them.
  maxWorkers: 1,
  // Looking a global up through the sandbox makes numerical code many times slower.
  sandboxInjectedGlobals: ['Math'],
  // A ceiling for hung tests, not a measure of speed.
  testTimeout: 120_000,
};
