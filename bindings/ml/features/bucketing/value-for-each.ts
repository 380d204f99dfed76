import { CinderError } from '../../../base/cinder-error.js';
import { checkOneEach } from '../../stage/column-pairs.js';
import type { Stage } from '../../stage/stage.js';

/** A number for each column, from one parameter that serves them all or another that lists one for each. */
export function valueForEach(
  stage: Stage,
  columns: number,
  shared: string,
  listed: string,
): readonly number[] {
  const list = stage.read(listed) as readonly number[] | undefined;
  if (!list) return new Array<number>(columns).fill(stage.read(shared) as number);
  if (stage.settings.inputCol !== undefined)
    throw new CinderError('INVALID_PARAM', `${listed} goes with inputCols. With inputCol, set ${shared}.`);
  if (stage.settings[shared] !== undefined)
    throw new CinderError('INVALID_PARAM', `Set ${shared} or ${listed}, but not both.`);
  checkOneEach(listed, list, columns);
  return list;
}
