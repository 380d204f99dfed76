// `-0` is 0 in a whole column, but has its sign if later rows make the column double. See `Column.ifWidened`.
import { widenColumn } from './cast.js';
import type { Column } from './column.js';
import { BigintColumn, NumberColumn } from './number-column.js';

class IntsWithSigns extends NumberColumn {
  constructor(
    { values, validity }: NumberColumn,
    override readonly ifWidened: Column,
  ) {
    super('int', values, validity);
  }

  override take(rows: Uint32Array): NumberColumn {
    return new IntsWithSigns(super.take(rows), this.ifWidened.take(rows));
  }

  override slice(start: number, end: number): NumberColumn {
    return new IntsWithSigns(super.slice(start, end), this.ifWidened.slice(start, end));
  }
}

class BigintsWithSigns extends BigintColumn {
  constructor(
    { values, validity }: BigintColumn,
    override readonly ifWidened: Column,
  ) {
    super(values, validity);
  }

  override take(rows: Uint32Array): BigintColumn {
    return new BigintsWithSigns(super.take(rows), this.ifWidened.take(rows));
  }

  override slice(start: number, end: number): BigintColumn {
    return new BigintsWithSigns(super.slice(start, end), this.ifWidened.slice(start, end));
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
