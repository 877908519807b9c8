import type { Records } from '../ecs/resource.ts';
import type { Vector2 } from '../math/types.ts';

/** A stretch of ground, such as stairs or mud, on which agents' `maxSpeed` is multiplied by a factor. */
export interface SpeedArea {
  /** Its corners on the ground, in the entity's own coordinates. */
  readonly outline: readonly Vector2[];
  readonly factor: number;
  /** How far it reaches up from the entity's origin. 0 means through all floors. */
  readonly height: number;
}

export const SpeedAreas: Records<SpeedArea> = { name: 'speedAreas', role: 'state' };
