import { CinderError, within } from '../errors/cinder-error.js';
import { stageClasses } from '../formats/stage-classes.js';
import { PipelineModel } from '../stage/pipeline-model.js';
import type { Stage } from '../stage/stage.js';
import type { Transformer } from '../stage/transformer.js';
import type { Folder } from './files/folder.js';
import { onlyRow, type Values } from './layout.js';
import { layouts } from './layouts/index.js';
import { PACKAGE, readMetadata } from './metadata.js';
import { readRows } from './tables.js';

export async function readStage(folder: Folder): Promise<Stage> {
  const saved = await readMetadata(folder);
  if (saved.class === `${PACKAGE}PipelineModel`) {
    const stages = [];
    const { folders } = folder.folder('stages');
    for (const name of [...folders.keys()].sort()) stages.push(await readStage(folders.get(name)!));
    return new PipelineModel({ stages: stages as Transformer[] });
  }
  const name = saved.class.split('.').pop()!;
  const layout = layouts().find((each) => PACKAGE + each.class === saved.class);
  const Class = stageClasses().get(name);
  if (!Class) throw new CinderError('UNSUPPORTED', `${saved.class} is not supported.`);
  const rows: Record<string, Values[]> = {};
  for (const [table, columns] of Object.entries(layout?.tables ?? {}))
    rows[table] = await readRows(folder.folder(table), columns);
  return within({ source: saved.path }, () => {
    const all = { ...saved.defaultParamMap, ...saved.paramMap };
    const params = Object.entries(layout?.toParams?.(all, saved) ?? all).filter(
      ([key, value]) => Object.hasOwn(Class.kind.params, key) && value !== `${saved.uid}__output`,
    );
    const learnt = layout?.tables && (layout.toLearnt?.(rows, saved) ?? onlyRow(rows.data));
    return new Class(Object.fromEntries(params), { uid: saved.uid, learnt });
  });
}
