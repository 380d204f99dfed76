// The predictors whose learnt values are vectors and matrices.
import { join } from '../../../columns/storage.js';
import type { KMeansModel } from '../../../ml/predictors/k-means.js';
import type { LinearSVCModel } from '../../../ml/predictors/linear-models.js';
import type { LogisticRegressionModel } from '../../../ml/predictors/logistic-regression.js';
import type { NaiveBayesModel } from '../../../ml/predictors/naive-bayes.js';
import { boolean, double, int, optional, retired } from '../../columnar/column-types.js';
import { damaged } from '../files/damage.js';
import { type Layout, layout, type LearntBy, type Values } from '../layout.js';
import { vector } from '../linear-algebra.js';
import { weightMatrix, type Weights, weightVector } from './weights.js';

function linearLearnt<Row extends { coefficients: Weights }>({ coefficients, ...others }: Row): Values {
  return { ...others, coefficients: coefficients.values, isSparse: coefficients.isSparse };
}

function linearRow({ coefficients, isSparse, ...others }: LearntBy<typeof LinearSVCModel>): Values {
  return { ...others, coefficients: { values: coefficients, rows: 1, isSparse } };
}

export function vectorModelLayouts(): Layout[] {
  return [
    layout({
      class: 'classification.LinearSVCModel',
      tables: { data: { coefficients: weightVector, intercept: double } },
      fromRow: linearLearnt,
      toRow: linearRow,
    }),
    // `scale` came with the Huber loss, in Spark 2.3.
    layout({
      class: 'regression.LinearRegressionModel',
      tables: { data: { intercept: double, coefficients: weightVector, scale: optional(double) } },
      fromRow: (row) => linearLearnt({ ...row, scale: row.scale ?? 1 }),
      toRow: linearRow,
    }),
    // Spark 2.0 had only binomial models, with a vector and a number where there are now a matrix and a vector.
    layout({
      class: 'classification.LogisticRegressionModel',
      tables: {
        data: {
          numClasses: int,
          numFeatures: int,
          interceptVector: optional(vector),
          coefficientMatrix: optional(weightMatrix),
          isMultinomial: optional(boolean),
          intercept: retired(double),
          coefficients: retired(weightVector),
        },
      },
      fromRow({ numClasses, isMultinomial, intercept, ...row }) {
        const coefficients = row.coefficientMatrix ?? row.coefficients;
        const intercepts = row.interceptVector ?? (intercept === null ? [] : [intercept]);
        if (coefficients?.rows !== intercepts.length)
          throw damaged('It needs a row of coefficients for each intercept');
        return linearLearnt({ numClasses, isMultinomial: isMultinomial ?? false, coefficients, intercepts });
      },
      toRow: ({ coefficients, intercepts, isSparse, ...kind }: LearntBy<typeof LogisticRegressionModel>) => ({
        ...kind,
        numFeatures: coefficients.length / intercepts.length,
        interceptVector: intercepts,
        coefficientMatrix: { values: coefficients, rows: intercepts.length, isSparse },
      }),
      toParams({ threshold, ...params }, saved) {
        // Beside `thresholds` it is only a default, which saves from before Spark 2.4 do not mark as one.
        const isSet = 'threshold' in saved.paramMap && !(params.thresholds && saved.isBefore(2, 4));
        return isSet ? { ...params, threshold } : params;
      },
    }),
    // `sigma` came with gaussian models, in Spark 3.0.
    layout({
      class: 'classification.NaiveBayesModel',
      tables: { data: { pi: vector, theta: weightMatrix, sigma: optional(weightMatrix) } },
      fromRow({ pi, theta, sigma }) {
        const fits = theta.rows === pi.length && (!sigma?.values.length || sigma.rows === pi.length);
        if (!fits) throw damaged('theta and sigma need a row for each class in pi');
        return { pi, theta: theta.values, sigma: sigma?.values ?? [] };
      },
      toRow({ pi, theta, sigma }: LearntBy<typeof NaiveBayesModel>) {
        const byClass = (values: Float64Array): Weights => ({
          values,
          rows: values.length && pi.length,
          isSparse: false,
        });
        return { pi, theta: byClass(theta), sigma: byClass(sigma) };
      },
    }),
    layout({
      class: 'clustering.KMeansModel',
      tables: { data: { clusterIdx: int, clusterCenter: vector } },
      fromRows({ data }) {
        const rows = [...data].sort((a, b) => a.clusterIdx - b.clusterIdx);
        const size = rows[0]?.clusterCenter.length;
        const isWhole = rows.every((row, i) => row.clusterIdx === i && row.clusterCenter.length === size);
        if (!size || !isWhole)
          throw damaged('The centres must be numbered from 0 without a gap, and be of one size');
        return { k: rows.length, centers: join(rows.map((row) => row.clusterCenter)) };
      },
      toRows({ k, centers }: LearntBy<typeof KMeansModel>) {
        const size = centers.length / k;
        const data = Array.from({ length: k }, (_, clusterIdx) => ({
          clusterIdx,
          clusterCenter: centers.subarray(clusterIdx * size, (clusterIdx + 1) * size),
        }));
        return { data };
      },
      // Training may find fewer centres than it was asked for, but Spark's `k` is at least 2.
      toSparkParams: ({ k }) => ({ k: Math.max(2, k) }),
    }),
  ];
}
