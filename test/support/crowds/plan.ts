// The core of a scenario file, and how far a point is from its walls. It shares no code with the baker or the kernel.
import { isPointInRing } from '../../../src/math/ring.ts';

export type Spot = [number, number];

export interface Plan {
  name: string;
  timeStep: number;
  duration: number;
  map: { walkable: Spot[][]; blocked?: Spot[][] };
  exits?: Record<string, Spot[]>;
  doors?: Record<string, { polygon: Spot[] }>;
  events?: { time: number; close?: string }[];
  groups: { agent: { radius: number; maxSpeed: number }; positions: Spot[]; target?: Spot; targets?: Spot[]; exits?: string[] }[];
}

/** Seconds in which bodies may get out of a door that has closed, or out of each other. */
export const GRACE = 3;

function distanceToSide([x, y]: Spot, [fromX, fromY]: Spot, [toX, toY]: Spot) {
  const [sideX, sideY] = [toX - fromX, toY - fromY];
  const share = Math.min(1, Math.max(0, (sideX * (x - fromX) + sideY * (y - fromY)) / (sideX * sideX + sideY * sideY)));
  return Math.sqrt((fromX + share * sideX - x) ** 2 + (fromY + share * sideY - y) ** 2);
}

const cornersByRing = new WeakMap<Spot[], { x: number; y: number }[]>();

/** How far a point lies outside a ring; negative inside. */
export function outsideBy(ring: Spot[], spot: Spot) {
  const corners = cornersByRing.get(ring) ?? ring.map(([x, y]) => ({ x, y }));
  cornersByRing.set(ring, corners);
  const distance = ring.reduce(
    (least, from, i) => Math.min(least, distanceToSide(spot, from, ring[(i + 1) % ring.length])),
    Infinity,
  );
  return isPointInRing({ x: spot[0], y: spot[1] }, corners) ? -distance : distance;
}

/** The distance to the nearest wall or closed door; negative within one. */
export function clearanceOf({ map, events = [], doors = {} }: Plan, spot: Spot, time: number) {
  let clearance = -outsideBy(map.walkable[0], spot);
  for (const ring of map.blocked ?? []) clearance = Math.min(clearance, outsideBy(ring, spot));
  for (const { close, time: closedAt } of events) {
    if (close && time >= closedAt + GRACE) clearance = Math.min(clearance, outsideBy(doors[close].polygon, spot));
  }
  return clearance;
}
