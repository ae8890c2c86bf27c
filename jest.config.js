export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // Only a guard against hangs: no test measures time, and a busy machine must not fail one.
  testTimeout: 240_000,
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: {
            legacyDecorator: true,
            decoratorMetadata: true,
            useDefineForClassFields: true,
          },
        },
      },
    ],
  },
  // Jest's ES module sandbox keeps each test file's modules alive.
  workerIdleMemoryLimit: '1500MB',
};
