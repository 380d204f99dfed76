// Moves between the fixtures' plain form and the library's objects, in any runtime.

export function parseCases(text) {
  return JSON.parse(text, (_, value) => {
    if (value?.$number !== undefined) return Number(value.$number);
    return value?.$bigint === undefined ? value : BigInt(value.$bigint);
  });
}

/** JSON that `parseCases` and `fromJSON` read back exactly. */
export const taggedJson = (whole) =>
  JSON.stringify(whole, (_, value) => {
    if (typeof value === 'bigint') return { $bigint: String(value) };
    if (Object.is(value, -0)) return { $number: '-0' };
    return typeof value === 'number' && !Number.isFinite(value) ? { $number: String(value) } : value;
  });

export function plain(value) {
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value?.toArray !== 'function') return value;
  return value.indices
    ? { size: value.size, indices: [...value.indices], values: [...value.values] }
    : value.toArray();
}

export const plainRows = (rows, schema) => ({
  schema,
  rows: rows.map((row) => schema.map(([name]) => plain(row[name]))),
});

export const plainTable = (frame) => plainRows(frame.toRows(), frame.dtypes);

/** Makes objects of this copy of the library. */
export function makersFor(cinderml) {
  const { DataFrame, Pipeline, Vectors } = cinderml;

  function toCell(value, type) {
    if (value === null) return null;
    if (type === 'vector')
      return Array.isArray(value)
        ? Vectors.dense(value)
        : Vectors.sparse(value.size, value.indices, value.values);
    if (type.startsWith('array<')) return value.map((item) => toCell(item, type.slice('array<'.length, -1)));
    if (type === 'date' || type === 'timestamp') return new Date(value);
    return type === 'float' ? Math.fround(value) : value;
  }

  const rowsOf = ({ schema, rows }) =>
    rows.map((row) => Object.fromEntries(schema.map(([name, type], i) => [name, toCell(row[i], type)])));

  const frameOf = (table) => DataFrame.fromRows(rowsOf(table), table.schema);

  const stageOf = (described) => new cinderml[described.class](described.params);

  const pipelineOf = (stages) => new Pipeline({ stages: stages.map(stageOf) });

  return { rowsOf, frameOf, stageOf, pipelineOf };
}
