// Subtracts shapes by splitting all outlines where they meet, and keeping the stretches with floor on one side only. With exact
// orientation tests that cannot go wrong on outlines that nearly coincide, as the edges of turned, touching rooms do.
import type { Vector2 } from '../../math/types.ts';
import { distanceBetween, fractionAlong, isConvex, withoutRepeats, woundLeft } from '../mesh/ring.ts';
import { nodeOutlines, type Shape, sideOf, type Winding } from './noding.ts';
import { type HalfEdge, windHalfEdges } from './windings.ts';

/** A corner within this many grid steps of the line between its neighbours is only where something crossed that line. */
const STRAIGHT_STEPS = 1.5;

const isInside = (winding: Winding | undefined): boolean => winding?.kept !== 0 && winding?.cut === 0;

function isStraight(from: Vector2, corner: Vector2, to: Vector2): boolean {
  const fraction = fractionAlong(from, to, corner);
  return fraction > 0 && fraction < 1 && Math.abs(sideOf(from, to, corner)) <= STRAIGHT_STEPS * distanceBetween(from, to);
}

function withoutStraightCorners(ring: readonly Vector2[]): Vector2[] {
  const corners: Vector2[] = [];
  for (const point of [...ring, ring[0]]) {
    while (corners.length > 1 && isStraight(corners[corners.length - 2], corners[corners.length - 1], point)) corners.pop();
    corners.push(point);
  }
  corners.pop();
  return corners.length > 3 && isStraight(corners[corners.length - 1], corners[0], corners[1]) ? corners.slice(1) : corners;
}

/** Follows the border from one of its half-edges until it closes, and takes those that it passed out of `border`. */
function traceRing(first: HalfEdge, border: Set<HalfEdge>): Vector2[] {
  const ring: Vector2[] = [];
  for (let edge = first; border.delete(edge); ) {
    ring.push(edge.from);
    // Turning anticlockwise from the way back crosses the outside, up to the next half-edge with the inside on its left.
    edge = edge.twin.turn;
    while (!isInside(edge.twin.right)) edge = edge.turn;
  }
  return withoutStraightCorners(ring);
}

export function subtract(shape: Shape, cuts: Shape): Shape {
  const { nodes, segments } = nodeOutlines(shape, cuts);
  const border = new Set(windHalfEdges(nodes, segments).filter((edge) => isInside(edge.twin.right) && !isInside(edge.right)));
  const rest: Shape = [];
  for (const edge of border) rest.push(traceRing(edge, border));
  return rest;
}

/** All that a ring encloses, wound so that it adds to other shapes. A ring that crosses itself keeps every lobe. */
export function fill(ring: readonly Vector2[]): Shape {
  const corners = withoutRepeats(ring);
  if (corners.length < 3) return [];
  return isConvex(corners) ? [woundLeft(corners)] : subtract([corners], []);
}
