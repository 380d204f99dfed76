import { affineMap, filled, scaleMap } from '../../../linalg/slot-maps.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import { ScalerModel } from './scaler-model.js';

/** Each slot's middle and spread, and whether to subtract the one and divide by the other. */
export interface Centring {
  readonly centre: Float64Array;
  readonly spread: Float64Array;
  readonly centres: boolean;
  readonly scales: boolean;
}

/** A scaler that takes a middle off each slot, and divides it by a spread. */
export abstract class CentringModel extends ScalerModel {
  /** A slot with no spread is scaled to 0. Centring makes a sparse vector dense. */
  override vectorMap(): VectorMap {
    const { centre, spread, centres, scales } = this.centring();
    const scale = spread.map((each) => (!scales ? 1 : each === 0 ? 0 : 1 / each));
    return centres
      ? affineMap({ shift: centre, scale, offset: filled(scale.length, -0) }, true)
      : scaleMap(scale);
  }

  /** Scaling wipes out a slot with no spread, which therefore comes back as its centre. */
  override inverseMap(): VectorMap {
    const { centre, spread, centres, scales } = this.centring();
    return affineMap({
      shift: filled(centre.length, 0),
      scale: scales ? spread : filled(centre.length, 1),
      offset: centre.map((value, slot) => (centres || (scales && spread[slot] === 0) ? value : -0)),
    });
  }

  /** @internal */
  protected abstract centring(): Centring;
}
