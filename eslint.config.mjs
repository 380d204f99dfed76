import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders of `bindings/`. Each may import only from those before it. */
const LAYERS =
  'errors wasm data frame stage features suggest scoring formats io spark stopwords workers plot node cli'.split(
    ' ',
  );
const NODE_LAYERS = ['node', 'cli'];
const CORE_LAYERS = LAYERS.slice(0, LAYERS.indexOf('io'));

function layerRules(layer, position) {
  const forbidden = LAYERS.slice(position + 1).map((later) => ({
    regex: `^(\\.\\./)+${later}/`,
    message: `${layer}/ comes before ${later}/ and may not import it.`,
  }));
  if (layer !== 'wasm') {
    forbidden.push({
      regex: '/wasm/(workspace|instance)\\.js$',
      message: 'Only wasm/ touches linear memory.',
    });
    if (CORE_LAYERS.includes(layer))
      forbidden.push({ regex: '^[^.]', message: 'The core has no dependency.' });
  }
  if (!NODE_LAYERS.includes(layer))
    forbidden.push({ regex: '^node:', message: 'This code runs in browsers.' });
  return {
    files: [`bindings/${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: forbidden }],
      'no-restricted-globals': NODE_LAYERS.includes(layer)
        ? 'off'
        : ['error', 'process', 'Buffer', 'document'],
    },
  };
}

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
  ...LAYERS.map(layerRules),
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
