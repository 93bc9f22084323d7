import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// A folder imports only from the folders after it. From `library` on, the code runs in a browser.
const layers = [
  'cli',
  'server',
  'chain',
  'remote',
  'store',
  'engine',
  'files',
  'library',
  'synthetic',
  'transfer',
  'formats',
  'models',
  'payment',
  'network',
  'max-flow',
  'flow',
  'core',
];
const firstPortableLayer = layers.indexOf('library');

function layerRules(layer, depth, portable = depth >= firstPortableLayer) {
  const upward = layers.slice(0, depth).map((above) => ({
    regex: `^(\\.\\./)+${above}/`,
    message: `src/${layer} lies below src/${above}.`,
  }));
  const nodeOnly = {
    regex: `^(node:|(${builtinModules.join('|')})$)`,
    message: `src/${layer} also runs in a browser.`,
  };
  const oneModel = {
    regex: '/models/(edges|v1|v2)/',
    message: `src/${layer} knows Model, and no kind of model.`,
  };
  const patterns = [...upward, ...(portable ? [nodeOnly] : [])];
  if (layer === 'transfer') patterns.push(oneModel);
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': portable ? ['error', 'Buffer', 'process', 'setImmediate'] : 'off',
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['**/*.js'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
  },
  {
    files: ['src/**/*.ts', 'web/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ['{src,web,bench}/**/*.{ts,tsx}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  layers.map((layer, depth) => layerRules(layer, depth)),
  // Only the server reads images, and Node's checksum is several times as fast as a portable one.
  {
    ...layerRules('formats', layers.indexOf('formats'), false),
    files: ['src/formats/binary/graph-image.ts'],
  },
);
