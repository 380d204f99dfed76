/** Where a stage is: its index in each pipeline around it, outermost first. */
export type Position = readonly number[];

/** Such as `PCAModel, stage 2 of stage 0`. Indices count from 0, as in `stages` and in Spark's folder names. */
export function describeStage(name: string, position: Position): string {
  const places = position.map((index) => `stage ${index}`).reverse();
  return places.length > 0 ? `${name}, ${places.join(' of ')}` : name;
}

/** Spark pads the index to the width of the number of stages. */
export function stageFolderName(index: number, uids: readonly string[]): string {
  return `${String(index).padStart(String(uids.length).length, '0')}_${uids[index]}`;
}
