import type { Outline } from '../worker/stages.js';
import type { TaskQueue } from './activity.js';
import type { Engine } from './engine.js';
import type { ProfileView } from './profile.js';
import type { RowsView } from './rows.js';

/** The state of the page. */
export interface App {
  readonly engine: Engine;
  readonly tasks: TaskQueue;
  readonly profileView: ProfileView;
  readonly rowsView: RowsView;
  table?: { name: string; rows: number; columns: string[] };
  /** A fitted model from a file. Without one, the spec is fitted. */
  model?: { outline: Outline; note?: string };
  /** Whether the spec came from a file, so that a new table does not replace it with a suggestion. */
  keepsSpec?: boolean;
}
