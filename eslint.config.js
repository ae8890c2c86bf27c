import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const BASE = ['failures', 'files', 'finland', 'fhir'];
const DOOR = [...BASE, 'settings', 'telemetry', 'access', 'audit', 'mapping', 'prescriptions'];

/** What each folder under src/ may import. A request flows one way, and so do imports. */
const MAY_IMPORT = {
  failures: [],
  finland: [],
  files: ['failures'],
  fhir: BASE,
  mapping: BASE,
  profiles: [...BASE, 'mapping'],
  sandbox: BASE,
  client: [...BASE, 'mapping'],
  settings: BASE,
  telemetry: BASE,
  cache: [],
  access: [...BASE, 'settings', 'telemetry'],
  storage: [...BASE, 'settings'],
  kanta: [...BASE, 'settings', 'telemetry', 'access'],
  audit: [...BASE, 'access', 'storage'],
  prescriptions: [...DOOR, 'cache', 'kanta', 'storage'],
  search: [...DOOR, 'storage'],
  sync: [...DOOR, 'storage', 'client'],
  service: [...DOOR, 'cache', 'kanta', 'storage', 'search', 'sync'],
  api: [...DOOR, 'search', 'sync', 'storage', 'profiles', 'service'],
};
const FOLDERS = [...Object.keys(MAY_IMPORT), 'cli'];

const importDirection = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const forbidden = FOLDERS.filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
      message: `src/${folder} may import only: ${allowed.join(', ') || 'libraries'}.`,
    },
  ];
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
});

export default typescript.config(
  { ignores: ['dist', 'dist-*', 'definitions', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-console': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // class-validator's shapes and Nest's tokens are classes that only describe a structure.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
    },
  },
  ...importDirection,
);
