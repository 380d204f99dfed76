// The packed types, through TypeScript's language service.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { openInEditor } from './language-service.mjs';

const PROGRAM = `import { fromJSON, Pipeline, type PipelineModel, readCsv, StandardScaler } from 'cinderml';
import { writeParquet } from 'cinderml/io';
import { readTable } from 'cinderml/node';
import { histogram } from 'cinderml/plot';
import { readSparkModel } from 'cinderml/spark';
import { loadDefaultStopWords } from 'cinderml/stopwords';

const scaler = new StandardScaler({ inputCol: 'v' }).setWithMean(true).setOutputCol('scaled');
const mean: number[] = scaler.fit(readCsv('')).setOutputCol('other').mean.toArray();
const model: PipelineModel = fromJSON(new Pipeline({ stages: [scaler] }).fit(readCsv('')).toJSON());
const svg: string = histogram(model.transform(readCsv('')), 'x').svg;
readTable('a.csv').then(writeParquet).then(readSparkModel);
export const results = [mean, svg, loadDefaultStopWords('german')];`;

const MODULE_SETTINGS = [
  ['an ES module', 'main.mts', {}],
  ['CommonJS', 'main.cts', {}],
  ['a bundler', 'main.ts', { module: 'esnext', moduleResolution: 'bundler' }],
];

const MISTAKES = [
  ['new StandardScaler({ withMeen: true })', /'withMeen' does not exist.*Did you mean to write 'withMean'/],
  ['new StandardScaler().setWithMeen(true)', /Did you mean 'setWithMean'/],
  ['new StandardScaler({ withMean: 1 })', /'number' is not assignable/],
  ["new Imputer().setStrategy('medain')", /'"medain"' is not assignable/],
];

/** Each way to name each parameter, with a cursor in the name, and how its description must end. */
function* usesOfParams(cinderml) {
  for (const [name, Class] of Object.entries(cinderml)) {
    for (const [param, { fallback }] of Object.entries(Class.kind?.params ?? {})) {
      const value = fallback?.('<uid>');
      const shown =
        { string: `\`'${value}'\`.`, undefined: 'not set.', object: '`.' }[typeof value] ?? `\`${value}\`.`;
      const ending = fallback
        ? `${typeof value === 'object' ? '' : 'Default: '}${shown}`
        : 'it has no default.';
      const capitalized = param[0].toUpperCase() + param.slice(1);
      yield [`cinderml.${name}.prototype.set§${capitalized};`, ending];
      yield [`cinderml.${name}.prototype.get§${capitalized};`, ending];
      if (!Class.kind.learnt) yield [`new cinderml.${name}({ §${param}: undefined });`, ending];
    }
  }
}

export function* editorChecks(project) {
  const cinderml = createRequire(join(project, 'package.json'))('cinderml');
  const open = (source) => openInEditor(project, 'main.mts', source);

  for (const [name, file, settings] of MODULE_SETTINGS)
    yield [
      `types compile for ${name}`,
      () => assert.deepEqual([...new Set(openInEditor(project, file, PROGRAM, settings).errors())], []),
    ];

  yield* Object.entries({
    "editors show every parameter's meaning and default"() {
      const uses = [...usesOfParams(cinderml)];
      assert.ok(uses.length > 500);
      const hovers = open(
        `import * as cinderml from 'cinderml';\n${uses.map(([code]) => code).join('\n')}`,
      ).hovers();
      uses.forEach(([code, ending], i) => {
        const hasMeaning = /^.{10,} (Default|Required): /s.test(hovers[i]);
        assert.ok(hasMeaning && hovers[i].endsWith(ending), `${code} shows "${hovers[i]}"`);
      });
      return `${uses.length} keys, setters and getters`;
    },

    'editors show them while completing'() {
      const [shown] = open(
        `import { StandardScaler } from 'cinderml'; new StandardScaler({ § });`,
      ).completions('withStd');
      assert.match(shown, /standard deviation.* Default: `true`\.$/);
    },

    'a misspelt parameter is a compile error'() {
      const lines = MISTAKES.map(([code]) => `${code};`).join('\n');
      const errors = open(`import { Imputer, StandardScaler } from 'cinderml';\n${lines}`).errors();
      assert.equal(errors.length, MISTAKES.length, errors.join('\n'));
      MISTAKES.forEach(([, pattern], i) => assert.match(errors[i], pattern));
    },

    'a misspelt parameter gets a suggestion at run time'() {
      const expected = { name: 'CinderError', code: 'UNKNOWN_PARAM', message: /Did you mean "withMean"/ };
      assert.throws(() => new cinderml.StandardScaler({ withMeen: true }), expected);
    },
  });
}
