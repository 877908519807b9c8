import type { Shape } from '../../math/geometry/noding.ts';
import { traceBorders, withoutStraightCorners } from '../../math/geometry/overlay.ts';
import type { Vector2 } from '../../math/types.ts';
import { isConvex, withoutRepeats, woundLeft } from '../mesh/ring.ts';

export function subtract(shape: Shape, cuts: Shape): Shape {
  return traceBorders(shape, cuts, ({ kept, cut }) => kept !== 0 && cut === 0).map(withoutStraightCorners);
}

/** All that a ring encloses, wound so that it adds to other shapes. A ring that crosses itself keeps every lobe. */
export function fill(ring: readonly Vector2[]): Shape {
  const corners = withoutRepeats(ring);
  if (corners.length < 3) return [];
  return isConvex(corners) ? [woundLeft(corners)] : subtract([corners], []);
}
