import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each folder of src/ may import besides itself. cli/ may import everything. */
const MAY_IMPORT = {
  robot: [],
  serial: [],
  base: ['robot', 'serial'],
  lidar: ['robot', 'serial'],
  gamepad: ['serial'],
  graph: [],
  config: ['robot'],
  node: ['robot', 'base', 'lidar', 'gamepad', 'graph', 'config'],
  web: ['graph'],
  media: ['graph', 'config'],
  vision: ['robot', 'graph', 'config'],
  sim: ['robot'],
  toolbox: ['robot', 'serial', 'base', 'config', 'sim'],
};
const LAYERS = [...Object.keys(MAY_IMPORT), 'cli'];

const layerRules = Object.entries(MAY_IMPORT).map(([layer, allowed]) => {
  const forbidden = LAYERS.filter((other) => other !== layer && !allowed.includes(other));
  const regex = `^(\\.\\.\\x2f)+(${forbidden.join('|')})\\x2f`;
  const message = `src/${layer} may import ${allowed.join(', ') || 'no other folder'}.`;
  const patterns = [{ regex, message }];
  if (layer === 'robot') patterns.push({ regex: '^[^.]', message: 'src/robot is pure maths.' });
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${regex}/]`, message },
      ],
    },
  };
});

export default defineConfig(
  { ignores: ['dist', 'build', 'install', 'log', 'coverage', 'native/build'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['test/**/*.ts', 'bench/**/*.ts', 'scripts/**/*.ts'],
    extends: [typescript.configs.recommended],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  layerRules,
);
