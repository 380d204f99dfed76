// The stages whose bits in Spark depend on the machine that it ran on.
import type { PCAModel } from '../../../ml/features/reduction/pca.js';
import type { Stage } from '../../../ml/stage/stage.js';

const BLAS = "adds in the order of the cluster's BLAS";
const EXP_AND_LOG = "takes its exponentials and logarithms from the cluster's JVM";

/** What a stage does in Spark, by the parameter that names the output which it affects. */
type Causes = Readonly<Record<string, string | false>>;

/** Spark 4's own BLAS projects a vector of fewer slots in a plain loop. */
const FIRST_VECTORISED_SIZE = 8;

export function causesIn(stage: Stage, isInputSparse: boolean, isSpark4: boolean): Causes {
  const { params, learnt } = stage as Stage & { learnt?: { isSparse?: boolean } };
  // Spark has loops of its own for a sparse vector and for sparse coefficients.
  const product = !isInputSparse && !learnt?.isSparse && BLAS;
  switch (stage.kind.name) {
    case 'PCAModel':
      return { outputCol: !(isSpark4 && (stage as PCAModel).pc.numRows < FIRST_VECTORISED_SIZE) && product };
    case 'DCT':
      return { outputCol: 'uses another Fourier transform' };
    case 'Normalizer':
      return {
        outputCol:
          ![1, 2, Infinity].includes(params.p as number) && "takes its powers from the cluster's JVM",
      };
    case 'LinearRegressionModel':
      return { predictionCol: product };
    case 'LinearSVCModel':
    case 'LogisticRegressionModel':
      return { rawPredictionCol: product, probabilityCol: EXP_AND_LOG };
    case 'NaiveBayesModel':
      return {
        rawPredictionCol: params.modelType === 'multinomial' ? product : EXP_AND_LOG,
        probabilityCol: EXP_AND_LOG,
      };
    case 'GBTRegressionModel':
      return { predictionCol: BLAS };
    case 'GBTClassificationModel':
      return { rawPredictionCol: BLAS, probabilityCol: EXP_AND_LOG };
    default:
      return {};
  }
}
