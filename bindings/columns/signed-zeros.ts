// `-0` is 0 in a whole column, but has its sign if later rows make the column double. See `Column.widenedTo`.
import type { DataType } from '../types/data-type.js';
import { castColumn, widenColumn } from './cast.js';
import type { Column } from './column.js';
import { BigintColumn, NumberColumn } from './number-column.js';

class IntsWithSigns extends NumberColumn {
  constructor(
    { values, validity }: NumberColumn,
    private readonly doubles: Column,
  ) {
    super('int', values, validity);
  }

  override widenedTo(type: DataType): Column {
    const column = type === 'double' ? this.doubles : castColumn(this, type);
    return type === 'bigint' ? withSignedZeros(column, [this.doubles]) : column;
  }

  override take(rows: Uint32Array): NumberColumn {
    return new IntsWithSigns(super.take(rows), this.doubles.take(rows));
  }

  override slice(start: number, end: number): NumberColumn {
    return new IntsWithSigns(super.slice(start, end), this.doubles.slice(start, end));
  }
}

class BigintsWithSigns extends BigintColumn {
  constructor(
    { values, validity }: BigintColumn,
    private readonly doubles: Column,
  ) {
    super(values, validity);
  }

  override widenedTo(type: DataType): Column {
    return type === 'double' ? this.doubles : castColumn(this, type);
  }

  override take(rows: Uint32Array): BigintColumn {
    return new BigintsWithSigns(super.take(rows), this.doubles.take(rows));
  }

  override slice(start: number, end: number): BigintColumn {
    return new BigintsWithSigns(super.slice(start, end), this.doubles.slice(start, end));
  }
}

/** An int or bigint column, which widens to the doubles of the `sources` of its rows. */
export function withSignedZeros(whole: Column, sources: readonly Column[]): Column {
  const [first, ...others] = sources.map((source) => widenColumn(source, 'double'));
  const doubles = others.length > 0 ? first.concat(others) : first;
  return whole instanceof BigintColumn
    ? new BigintsWithSigns(whole, doubles)
    : new IntsWithSigns(whole as NumberColumn, doubles);
}
