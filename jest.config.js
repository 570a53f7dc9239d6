const { IS_SOURCED, NEWEST_INSTALLED } = require('./test/support/find-ros');

module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testEnvironment: '<rootDir>/test/support/environment.js',
  testSequencer: '<rootDir>/test/support/sequencer.js',
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  // Most tests wait for real processes on real clocks, so four fit on two cores. Nav2 and the other
  // ROS peers need both cores to themselves.
  maxWorkers: IS_SOURCED || NEWEST_INSTALLED ? 1 : 4,
  // Looking a global up through the sandbox makes numerical code many times slower.
  sandboxInjectedGlobals: [
    'Math',
    'Infinity',
    'Array',
    'Buffer',
    'JSON',
    'Map',
    'Number',
    'Object',
    'Promise',
    'Set',
    'String',
  ],
  // A ceiling for hung tests, not a measure of speed.
  testTimeout: 120_000,
};
