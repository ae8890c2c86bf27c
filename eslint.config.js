import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const BASE = ['failures', 'files', 'finland', 'fhir', 'shapes'];
const CORE = [
  ...BASE,
  'mapping',
  'settings',
  'telemetry',
  'dto',
  'access',
  'background',
  'network',
  'workers',
];

/** What each folder under src/ may import. A request flows one way, and so do imports. */
const MAY_IMPORT = {
  failures: [],
  cache: [],
  viewer: ['mapping', 'dto'],
  files: ['failures'],
  finland: ['failures'],
  fhir: BASE,
  shapes: BASE,
  mapping: BASE,
  sandbox: BASE,
  settings: BASE,
  telemetry: BASE,
  dto: [...BASE, 'mapping'],
  client: [...BASE, 'mapping', 'dto'],
  workers: [...BASE, 'mapping'],
  profiles: [...BASE, 'mapping', 'settings', 'workers'],
  storage: [...BASE, 'settings'],
  background: ['telemetry'],
  network: [...BASE, 'settings'],
  access: [...BASE, 'settings', 'telemetry', 'network'],
  kanta: [...BASE, 'settings', 'telemetry', 'access', 'network', 'workers'],
  audit: [...CORE, 'storage'],
  prescriptions: [...CORE, 'storage', 'audit', 'cache', 'kanta'],
  search: [...CORE, 'storage', 'prescriptions'],
  sync: [...CORE, 'storage', 'audit', 'prescriptions'],
  conformance: [...CORE, 'search'],
  health: [...CORE, 'audit', 'kanta', 'sync'],
  app: [...CORE, 'kanta'],
  api: [
    ...CORE,
    'app',
    'audit',
    'conformance',
    'health',
    'prescriptions',
    'profiles',
    'search',
    'sync',
  ],
};
const FOLDERS = [...Object.keys(MAY_IMPORT), 'cli'];

const VALIDATOR_INSIDES = {
  regex: '/validation/(?!index\\.js$)',
  message: 'Import the validator from fhir/validation/index.js.',
};

function restrictImports(files, patterns) {
  return {
    files,
    rules: { 'no-restricted-imports': ['error', { patterns: [VALIDATOR_INSIDES, ...patterns] }] },
  };
}

const importDirection = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const forbidden = FOLDERS.filter((other) => other !== folder && !allowed.includes(other));
  const regex = `^(\\.\\./)+(${forbidden.join('|')})/`;
  const message = `src/${folder} may import only: ${allowed.join(', ') || 'libraries'}.`;
  return restrictImports([`src/${folder}/**`], [{ regex, message }]);
});

const sqlInRepositories = {
  files: ['src/**/*.ts'],
  ignores: ['src/storage/**', '**/*.repository.ts'],
  rules: {
    'no-restricted-syntax': [
      'error',
      {
        selector:
          'ImportDeclaration[source.value="kysely"], Identifier[name=/^(selectFrom|insertInto|updateTable|deleteFrom|executeQuery)$/]',
        message: 'SQL belongs in a repository.',
      },
    ],
  },
};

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
  restrictImports(['src/**'], []),
  ...importDirection,
  sqlInRepositories,
);
