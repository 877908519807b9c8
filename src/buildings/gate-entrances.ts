// Finds where a gate can be entered and left, by probing the floor round its outline.

import type { World } from '../components/world.ts';
import { type GroundPoint, readGroundPoint, toWorldPoint } from '../math/point.ts';
import { boundsOf } from '../math/ring.ts';
import type { Vector2 } from '../math/types.ts';
import { distanceBetween } from '../navigation/mesh/ring.ts';
import { getClosestPointToSegment } from '../world/navigation/index.ts';
import { type Entrance, FLOOR_RADII, type Gate } from './facility.ts';
import { canWalk, directionTo, layEntrance, meetsOutline, roomAlong, shifted } from './sight.ts';

/** How far outside the outline the first in line stands, in radii. */
export const FRONT_RADII = 1.25;
/** The outline is probed for openings at this share of a radius, or at this many points on a side if that is coarser. */
const PROBE_RADII = 0.5;
const MOST_PROBES = 48;
const DEEPEST_RECESS_RADII = 14;

/** The floor straight above or below a point of a gate. */
function floorAt(world: World, { map, agentRadius, height }: Gate, { x, y }: Vector2): GroundPoint | undefined {
  const [from, to] = [1, -1].map((side) => toWorldPoint({ x, y, height: height + side * FLOOR_RADII * agentRadius }, world.up));
  const hit = getClosestPointToSegment(world, from, to, { map, layers: -1, useCollision: true });
  return hit && { x, y, height: readGroundPoint('floor', hit.point, world.up).height };
}

/**
 * A stretch of one side of a gate across which the floor goes on. Those that follow on each other round a corner share a `mouth`.
 */
interface Opening {
  readonly start: GroundPoint;
  end: GroundPoint;
  readonly out: Vector2;
  mouth: number;
}

export function findOpenings(world: World, gate: Gate): Opening[] {
  const { ring, agentRadius } = gate;
  const openings: Opening[] = [];
  let [mouth, wasOpen] = [0, true];
  for (const [index, a] of ring.entries()) {
    const b = ring[(index + 1) % ring.length];
    const along = directionTo(a, b);
    const out = { x: along.y, y: -along.x };
    const probes = Math.min(MOST_PROBES, Math.ceil(distanceBetween(a, b) / (PROBE_RADII * agentRadius)));
    for (let probe = 0; probe < probes; probe++) {
      const point = shifted(a, along, (distanceBetween(a, b) * (probe + 0.5)) / probes);
      const [inner, outer] = [-0.01, 0.1].map((radii) => floorAt(world, gate, shifted(point, out, radii * agentRadius)));
      const isOpen = inner !== undefined && outer !== undefined && canWalk(world, gate, inner, outer);
      const last = openings.at(-1);
      if (isOpen && wasOpen && last?.out === out) last.end = { ...point, height: inner.height };
      else if (isOpen)
        openings.push({ start: { ...point, height: inner.height }, end: { ...point, height: inner.height }, out, mouth });
      else if (wasOpen) mouth++;
      wasOpen = isOpen;
    }
  }
  if (wasOpen) for (const opening of openings) if (opening.mouth === mouth) opening.mouth = 0;
  return openings;
}

const middleOf = ({ start, end }: Opening): GroundPoint => ({
  x: (start.x + end.x) / 2,
  y: (start.y + end.y) / 2,
  height: (start.height + end.height) / 2,
});

export const widthOf = ({ start, end }: Opening): number => distanceBetween(start, end);

/** How far from a gate its passage opens out, if that is near; so that lines form, and see each other, before the barrier. */
function recessOf(world: World, gate: Gate, from: GroundPoint, out: Vector2): number {
  const widthAt = (along: number): number =>
    sidesOf(out).reduce((sum, side) => sum + roomAlong(world, gate, shifted(from, out, along), side), 0);
  const step = PROBE_RADII * gate.agentRadius;
  const limit = Math.min(DEEPEST_RECESS_RADII * gate.agentRadius, roomAlong(world, gate, from, out));
  const width = widthAt(-step / 16);
  for (let along = 0; along + step < limit; along += step) if (widthAt(along + step) > width + 4 * gate.agentRadius) return along;
  return 0;
}

const sidesOf = ({ x, y }: Vector2): Vector2[] => [
  { x: -y, y: x },
  { x: y, y: -x },
];

/** An opening as an entrance, with an exit if a straight walk in from it comes out at another mouth. */
export function entranceAt(world: World, gate: Gate, opening: Opening, all: readonly Opening[]): Entrance {
  const { out } = opening;
  const margin = FRONT_RADII * gate.agentRadius;
  const middle = middleOf(opening);
  const isBarred = gate.oneWay !== undefined && out.x * gate.oneWay.direction.x + out.y * gate.oneWay.direction.y > -0.01;
  const lead = margin + recessOf(world, gate, middle, out);
  const entrance = { ...layEntrance(world, gate, shifted(middle, out, lead), out), lead, isBarred };

  const { minX, minY, maxX, maxY } = boundsOf(gate.ring);
  const span = 2 * (maxX - minX + maxY - minY);
  const length = span * (1 - meetsOutline(gate.ring, shifted(middle, out, -span), middle));
  const far = shifted(middle, out, -length);
  const gapTo = (other: Opening): number => distanceBetween(far, middleOf(other)) - widthOf(other) / 2;
  const beyond = all.reduce((best, other) => (gapTo(other) < gapTo(best) ? other : best));
  if (!(length > 0) || beyond.mouth === opening.mouth) return entrance;
  const end = { ...far, height: middleOf(beyond).height };
  const exit = shifted(end, out, -margin - recessOf(world, gate, end, { x: -out.x, y: -out.y }));
  if (!canWalk(world, gate, middle, exit)) return entrance;
  const center = shifted(middle, out, -length / 2);
  const sides = sidesOf(out).map((side) => roomAlong(world, gate, center, side));
  return { ...entrance, exit, halfWidth: Math.min(...sides, widthOf(opening) / 2) };
}
