import type { Stage } from '../stage/stage.js';
import { Folder } from './files/folder.js';
import { readStage } from './read-stage.js';

export function readSparkModel(files: ReadonlyMap<string, Uint8Array>): Promise<Stage> {
  return readStage(Folder.of([...files].map(([path, bytes]) => ({ path, bytes: () => bytes }))));
}
