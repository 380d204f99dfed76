// Spark keeps a fitted formula as a pipeline of other stages, and we keep only what those learnt.
import { Interaction } from '../../../ml/features/categorical/interaction.js';
import { OneHotEncoderModel } from '../../../ml/features/categorical/one-hot-encoder.js';
import { StringIndexerModel } from '../../../ml/features/categorical/string-indexer.js';
import { completeTerm, type Design } from '../../../ml/features/formula/design.js';
import type { RFormulaModel } from '../../../ml/features/formula/r-formula.js';
import { VectorAssembler } from '../../../ml/features/vectors/vector-assembler.js';
import { VectorSizeHint } from '../../../ml/features/vectors/vector-size-hint.js';
import type { Stage, StageClass } from '../../../ml/stage/stage.js';
import { array, boolean, map, string } from '../../columnar/column-types.js';
import { damaged } from '../files/damage.js';
import { type Draft, type Layout, layout, type Tables, type Values } from '../layout.js';

/** The stages that Spark has only for this. */
const PRUNER = 'feature.ColumnPruner';
const REWRITER = 'feature.VectorAttributeRewriter';

export function privateTables(): Map<string, Tables> {
  return new Map<string, Tables>([
    [PRUNER, { data: { columnsToPrune: array(string) } }],
    [REWRITER, { data: { vectorCol: string, prefixesToRewrite: map(string, string) } }],
  ]);
}

function privateStage(name: string, uid: string, row: Values): Draft {
  return { class: name, uid, tables: privateTables().get(name), rows: { data: [row] } };
}

function designOf(
  formula: Pick<Design, 'label' | 'terms' | 'hasIntercept'>,
  inner: readonly Stage[],
): Design {
  // The response is indexed after the features are assembled.
  const assembled = inner.findIndex((stage) => stage instanceof VectorAssembler);
  if (assembled < 0) throw damaged('Its pipelineModel has no VectorAssembler');
  const indexersIn = (stages: readonly Stage[]): StringIndexerModel[] =>
    stages.filter((stage) => stage instanceof StringIndexerModel);
  const encoders = inner.filter((stage) => stage instanceof OneHotEncoderModel);
  return {
    ...formula,
    textColumns: indexersIn(inner.slice(0, assembled)).map((stage) => ({
      name: stage.getInputCol()!,
      labels: stage.labels,
    })),
    vectorColumns: inner
      .filter((stage) => stage instanceof VectorSizeHint)
      .map((stage) => ({ name: stage.getInputCol(), size: stage.getSize() })),
    responseLabels: indexersIn(inner.slice(assembled))[0]?.labels ?? null,
    alwaysDropsLast:
      !formula.hasIntercept && encoders.length > 0 && encoders.every((stage) => stage.getDropLast()),
  };
}

function pipelineOf(design: Design, model: RFormulaModel): (Stage | Draft)[] {
  const { featuresCol, labelCol, handleInvalid } = model.params;
  const stages: (Stage | Draft)[] = [];
  const add = (Class: unknown, settings: object, learnt?: object): void =>
    void stages.push(new (Class as StageClass)(settings, { uid: `${model.uid}_${stages.length}`, learnt }));
  const prefixes = new Map<string, string>();
  /** A column to prune. Slot names that start with its name are to start with `prefix`. */
  const temporary = (prefix: string): string => {
    const name = `cinderml_${prefixes.size}_temporary`;
    prefixes.set(name, prefix);
    return name;
  };

  const indexed = new Map<string, { column: string; size: number }>();
  for (const { name, labels } of design.textColumns) {
    const column = temporary(`${name}_`);
    indexed.set(name, { column, size: labels.length + Number(handleInvalid === 'keep') });
    add(StringIndexerModel, { inputCol: name, outputCol: column, handleInvalid }, { labelsArray: [labels] });
  }
  for (const { name, size } of design.vectorColumns)
    add(VectorSizeHint, { inputCol: name, size, handleInvalid: 'optimistic' });

  const complete = completeTerm(design);
  const inputCols = design.terms.map((term) => {
    const columns = term.map((name) => indexed.get(name)?.column ?? name);
    if (term.length === 1 && !indexed.has(term[0])) return term[0];
    const outputCol = temporary(term.length > 1 ? '' : `${term[0]}_`);
    if (term.length > 1) add(Interaction, { inputCols: columns, outputCol });
    else
      add(
        OneHotEncoderModel,
        { inputCols: columns, outputCols: [outputCol], dropLast: term !== complete },
        { categorySizes: [indexed.get(term[0])!.size] },
      );
    return outputCol;
  });
  add(VectorAssembler, { inputCols, outputCol: featuresCol, handleInvalid });

  const prefixesToRewrite = Array.from(prefixes, ([name, value]) => ({ key: `${name}_`, value }));
  stages.push(
    privateStage(REWRITER, 'vectorAttrRewriter', { vectorCol: featuresCol, prefixesToRewrite }),
    privateStage(PRUNER, 'columnPruner', { columnsToPrune: [...prefixes.keys()] }),
  );
  if (design.responseLabels)
    add(
      StringIndexerModel,
      { inputCol: design.label, outputCol: labelCol, handleInvalid },
      { labelsArray: [design.responseLabels] },
    );
  return stages;
}

export function formulaLayout(): Layout {
  return layout({
    class: 'feature.RFormulaModel',
    tables: { data: { label: string, terms: array(array(string)), hasIntercept: boolean } },
    fromRow: (formula, { inner }) => designOf(formula, inner),
    toInner: (design: Design, stage) => pipelineOf(design, stage as RFormulaModel),
  });
}
