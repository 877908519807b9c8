// Combines shapes by splitting all outlines where they meet, and keeping the stretches with the result on one side only. With
// exact orientation tests that cannot go wrong on outlines that nearly coincide, as the edges of turned, touching rooms do.
import { fractionAlong } from '../ring.ts';
import type { Vector2 } from '../types.ts';
import { distanceTo } from '../vec2.ts';
import { nodeOutlines, type Shape, sideOf, type Winding } from './noding.ts';
import { type HalfEdge, windHalfEdges } from './windings.ts';

/** A corner within this many grid steps of the line between its neighbours is only where something crossed that line. */
const STRAIGHT_STEPS = 1.5;

/** Says from the windings round a place whether it belongs to the result. */
export type FillRule = (winding: Winding) => boolean;

function isStraight(from: Vector2, corner: Vector2, to: Vector2): boolean {
  const fraction = fractionAlong(from, to, corner);
  return fraction > 0 && fraction < 1 && Math.abs(sideOf(from, to, corner)) <= STRAIGHT_STEPS * distanceTo(from, to);
}

export function withoutStraightCorners(ring: readonly Vector2[]): Vector2[] {
  const corners: Vector2[] = [];
  for (const point of [...ring, ring[0]]) {
    while (corners.length > 1 && isStraight(corners[corners.length - 2], corners[corners.length - 1], point)) corners.pop();
    corners.push(point);
  }
  corners.pop();
  return corners.length > 3 && isStraight(corners[corners.length - 1], corners[0], corners[1]) ? corners.slice(1) : corners;
}

/** Follows the border from one of its half-edges until it closes, and takes those that it passed out of `border`. */
function traceRing(first: HalfEdge, border: Set<HalfEdge>, isInside: FillRule): Vector2[] {
  const ring: Vector2[] = [];
  for (let edge = first; border.delete(edge); ) {
    ring.push(edge.from);
    // Turning anticlockwise from the way back crosses the outside, up to the next half-edge with the inside on its left.
    edge = edge.twin.turn;
    while (!isInside(edge.twin.right as Winding)) edge = edge.turn;
  }
  return ring;
}

/**
 * The rings round what the rule fills, with that on their left. Parts that touch at a point share a ring, and that point's
 * object.
 */
export function traceBorders(shape: Shape, cuts: Shape, isInside: FillRule): Shape {
  const { nodes, segments } = nodeOutlines(shape, cuts);
  const isBorder = ({ twin, right }: HalfEdge): boolean => isInside(twin.right as Winding) && !isInside(right as Winding);
  const border = new Set(windHalfEdges(nodes, segments).filter(isBorder));
  const rings: Shape = [];
  for (const edge of border) rings.push(traceRing(edge, border, isInside));
  return rings;
}
