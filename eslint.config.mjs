import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';
import { layers, noCircle } from './scripts/lint/imports.mjs';

/** The folders of `bindings/`, in the order in which they may import each other. */
const LAYERS = [
  ...['base', 'wasm', 'types', 'columns', 'linalg', 'stats', 'expr', 'frame', 'plan', 'exec'],
  ...['ml/stage', 'ml/features', 'ml/predictors', 'ml/persistence', 'ml/suggest'],
  ...['io', 'plot', 'node', 'cli', 'entries'],
];

const NODE_ONLY = ['bindings/{node,cli}/**', 'bindings/entries/cli.ts'];
const WITH_DEPENDENCIES = ['bindings/io/{parquet,arrow,columnar,codecs,spark-model}/**', 'bindings/plot/**'];

const LINEAR_MEMORY = {
  regex: '/wasm/(workspace|instance)\\.js$',
  allowImportNames: ['keepingResidents'],
  message: 'Only wasm/ touches linear memory.',
};
const NODE_MODULE = { regex: '^node:', message: 'This code runs in browsers.' };
const PACKAGE = { regex: '^[^.]', message: 'The core has no dependency.' };

const TOP_LEVEL = ':matches(Program, Program > ExportNamedDeclaration) > VariableDeclaration';
const MODULE_STATE = [
  `${TOP_LEVEL}[kind!="const"]`,
  `${TOP_LEVEL} > * > :matches(NewExpression[arguments.length=0], ArrayExpression[elements.length=0], ObjectExpression[properties.length=0]).init`,
].map((selector) => ({
  selector,
  message: 'Keep no state in a module. Pass a context, or use `lazy` for a constant.',
}));

const forbidding = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

/** A later entry overrides an earlier one. */
const STRUCTURE = [
  {
    files: ['bindings/**/*.ts'],
    plugins: { structure: { rules: { layers, 'no-circle': noCircle } } },
    rules: {
      'structure/layers': ['error', LAYERS],
      'structure/no-circle': 'error',
      'no-restricted-globals': ['error', 'process', 'Buffer', 'document'],
      ...forbidding(LINEAR_MEMORY, PACKAGE),
    },
  },
  {
    files: ['bindings/**/*.ts'],
    // These hold the WebAssembly instance and the worker pool.
    ignores: ['bindings/wasm/{workspace,instance,team}.ts', 'bindings/exec/workers/pool.ts'],
    rules: { 'no-restricted-syntax': ['error', ...MODULE_STATE] },
  },
  { files: ['bindings/wasm/**'], rules: forbidding(NODE_MODULE) },
  { files: WITH_DEPENDENCIES, rules: forbidding(LINEAR_MEMORY, NODE_MODULE) },
  { files: NODE_ONLY, rules: { ...forbidding(LINEAR_MEMORY), 'no-restricted-globals': 'off' } },
];

// No linter parses AssemblyScript's decorators on functions, so they are blanked, keeping positions.
const blankDecorators = (source) => source.replace(/@(inline|lazy)\b/g, (found) => ' '.repeat(found.length));
const assemblyScriptParser = {
  meta: { name: 'assemblyscript' },
  parseForESLint: (source, options) => ts.parser.parseForESLint(blankDecorators(source), options),
};

export default ts.config(
  { ignores: ['build', 'dist', '.cache'] },
  js.configs.recommended,
  ts.configs.recommended,
  { rules: { 'no-eval': 'error', 'no-new-func': 'error', eqeqeq: 'error' } },
  { files: ['**/*.{js,mjs,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['{bindings,playground}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...STRUCTURE,
  {
    files: ['playground/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^\\.\\./\\.\\./', message: 'Use a public entry.' }] },
      ],
    },
  },
  {
    files: ['assembly/**/*.ts'],
    languageOptions: { parser: assemblyScriptParser },
    rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off', '@typescript-eslint/ban-ts-comment': 'off' },
  },
);
