import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const SOURCE = ['{shared,electron,renderer}/**/*.{ts,tsx}'];
const TESTS = ['**/*.test.ts', '**/testing/**'];
const EXTENSIONS = ['.ts', '.tsx', '.js'];
const INPUT_OUTPUT = ['electron', 'node-pty', 'node:*', '!node:crypto', '!node:buffer'];

/** The layers of the main process, as docs/architecture.md lists them. Each may also import `shared/`. */
const BELOW_SESSIONS = ['json', 'tmux', 'transport', 'storage'];
const MAY_IMPORT = {
  json: [],
  tmux: ['json'],
  transport: [],
  storage: ['json'],
  sessions: BELOW_SESSIONS,
  control: [...BELOW_SESSIONS, 'sessions'],
  desktop: [...BELOW_SESSIONS, 'sessions', 'control'],
  cli: ['json', 'storage', 'control'],
  preload: [],
};

const forbidPackages = (files, group, message) => ({
  files,
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] },
});

export default tseslint.config(
  { ignores: ['dist', 'release', 'test-results'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-shadow': 'error', eqeqeq: 'error', 'no-control-regex': 'off' },
  },
  {
    files: SOURCE,
    ignores: TESTS,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': EXTENSIONS,
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [createNodeResolver({ extensions: EXTENSIONS })],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-syntax': [
        'error',
        {
          selector: "ImportDeclaration[source.value='zod'][importKind='value'] > ImportSpecifier[imported.name='z']",
          message: 'This bundles all of zod and slows the start. Use `import * as z`.',
        },
      ],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': [
        'error',
        {
          basePath: import.meta.dirname,
          zones: [
            { target: 'shared', from: ['electron', 'renderer'] },
            { target: 'renderer', from: 'electron' },
            { target: 'electron', from: 'renderer' },
            ...Object.entries(MAY_IMPORT).map(([layer, below]) => ({
              target: `electron/${layer}`,
              from: 'electron',
              except: [layer, ...below].map((folder) => `./${folder}`),
            })),
          ],
        },
      ],
    },
  },
  forbidPackages(['{shared,renderer}/**'], ['electron', 'node-pty', 'node:*'], 'This layer runs without Node.'),
  forbidPackages(
    ['electron/{transport,storage,sessions,control,cli}/**'],
    ['electron'],
    'Only desktop/ uses Electron.',
  ),
  forbidPackages(['electron/{tmux,json}/**'], INPUT_OUTPUT, 'This layer does no I/O: bytes in, bytes out.'),
);
