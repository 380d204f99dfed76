// The arrays that a caller gives `transform` to fill.
import { CinderError, quote } from '../../base/errors.js';
import type { Floats } from '../../base/typed-arrays.js';
import { isRecord, type Rule } from '../../base/validation.js';
import { NumberColumn } from '../../columns/number-column.js';
import type { Table } from '../../columns/table.js';
import { VectorColumn } from '../../columns/vector-column.js';
import type { Plan } from '../../plan/step.js';
import { missingColumn } from '../../types/field.js';

export type OutputBuffers = ReadonlyMap<string, Floats>;

export const outputBuffers: Rule<OutputBuffers, unknown> = {
  expected: 'an object with a Float64Array or Float32Array for each column, such as {features: array}',
  read(value) {
    if (!isRecord(value)) return undefined;
    const entries = Object.entries(value);
    const areFloats = entries.every(
      ([, array]) => array instanceof Float64Array || array instanceof Float32Array,
    );
    return areFloats ? new Map(entries as [string, Floats][]) : undefined;
  },
};

const overlap = (a: ArrayBufferView, b: ArrayBufferView): boolean =>
  a.buffer === b.buffer &&
  a.byteOffset < b.byteOffset + b.byteLength &&
  b.byteOffset < a.byteOffset + a.byteLength;

export function checkOutputBuffers(into: OutputBuffers, { inputs, outputs }: Plan, table: Table): void {
  const taken = inputs.flatMap(({ name }): [string, ArrayBufferView][] => {
    const column = table.column(name);
    if (column instanceof VectorColumn) return [[name, column.matrix.values]];
    return column instanceof NumberColumn ? [[name, column.values]] : [];
  });
  const names = outputs.map((output) => output.name);
  for (const [name, array] of into) {
    const field = outputs.find((output) => output.name === name);
    if (!field) throw missingColumn(name, names);
    if (field.type !== 'vector' && field.type !== 'double') {
      const reason = `into takes double and vector columns, but this is ${field.type}.`;
      throw new CinderError('WRONG_TYPE', reason, { column: name });
    }
    const [other] = taken.find(([, storage]) => overlap(storage, array)) ?? [];
    if (other !== undefined) {
      const reason = `Its array in into shares memory with the column ${quote(other)}. Give it an array of its own.`;
      throw new CinderError('INVALID_ARGUMENT', reason, { column: name });
    }
    taken.push([name, array]);
  }
}
