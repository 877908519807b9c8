import { Clipper64, ClipType, FillRule } from 'clipper2-ts';
import type { Vector2 } from '../../math/types.ts';
import { isConvex, withoutRepeats, woundLeft } from '../mesh/ring.ts';

/** An area on a grid: the points round which its rings, taken together, wind. */
export type Shape = Vector2[][];

export function subtract(shape: Shape, cuts: Shape): Shape {
  const clipper = new Clipper64();
  const rest: Shape = [];
  clipper.preserveCollinear = false;
  clipper.addSubject(shape);
  clipper.addClip(cuts);
  clipper.execute(ClipType.Difference, FillRule.NonZero, rest);
  return rest;
}

/** All that a ring encloses, wound so that it adds to other shapes. A ring that crosses itself keeps every lobe. */
export function fill(ring: readonly Vector2[]): Shape {
  const corners = withoutRepeats(ring);
  if (corners.length < 3) return [];
  return isConvex(corners) ? [woundLeft(corners)] : subtract([corners], []);
}
