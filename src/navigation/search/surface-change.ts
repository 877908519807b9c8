import { type Bounds, boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { heightAt } from '../query/height.ts';
import { containsPoint, cornersOf, norm } from '../query/polygon.ts';
import { type Location, NONE, type Surface, type SurfaceLink, type Toll } from '../surface.ts';
import { middleOf } from './exit-goals.ts';
import type { Leg } from './route.ts';
import { regionOf } from './terrain.ts';

/** How far beyond an old wall new ground is looked for, as a share of the wall's length. */
const PROBE = 1e-3;
const PROBE_SHARES = /* @__PURE__ */ Array.from({ length: 32 }, (_, index) => (index + 0.5) / 32);

/** What became of a surface's polygons, edges and links when its map changed. It does not use the old surface's index. */
export class SurfaceChange {
  readonly before: Surface;
  readonly after: Surface;
  /** The new number of each old polygon, or NONE if its shape or its prices have changed. */
  readonly polygons: Int32Array;
  /** The new number of each old edge, or NONE unless it still joins the same two polygons. */
  readonly portals: Int32Array;
  /** The box round everything that may allow a better route than before, if there is any. */
  readonly gain: Bounds | undefined;
  private readonly linksByOwner: Map<number, SurfaceLink>;

  constructor(before: Surface, after: Surface) {
    this.before = before;
    this.after = after;
    this.polygons = matchPolygons(before, after);
    this.portals = before.edgeTwin.map((twin, portal) => {
      const edge = twin === NONE ? NONE : this.carryEdge(portal);
      return edge !== NONE && after.edgeTwin[edge] !== NONE && after.edgeTwin[edge] === this.carryEdge(twin) ? edge : NONE;
    });
    this.linksByOwner = new Map(after.links.map((link) => [link.owner, link]));
    const gains = [...this.openedWalls(), ...this.repricedCorners(), ...this.newLinkEnds()];
    this.gain = gains.length > 0 ? boundsOf(gains) : undefined;
  }

  /** Whether the two surfaces are the same in all but identity. */
  get isEmpty(): boolean {
    const { before, after } = this;
    if (this.gain || before.polygonCount !== after.polygonCount || before.links.length !== after.links.length) return false;
    return (
      this.polygons.every((now, old) => now === old) &&
      before.edgeTwin.every((twin, edge) => twin === after.edgeTwin[edge]) &&
      before.links.every((link, index) => link.owner === after.links[index].owner)
    );
  }

  /** The new numbers of a row of portals, as far as they still join the same polygons. */
  carryPortals(portals: readonly number[]): number[] {
    const carried: number[] = [];
    for (const portal of portals) {
      if (this.portals[portal] === NONE) break;
      carried.push(this.portals[portal]);
    }
    return carried;
  }

  /** The same leg on the new surface, or undefined if the change touches it. */
  carryLeg(leg: Leg): Leg | undefined {
    const portals = this.carryPortals(leg.portals);
    const [start, end] = [this.carryLocation(leg.start), this.carryLocation(leg.end)];
    if (portals.length < leg.portals.length || start.polygon === NONE || end.polygon === NONE) return undefined;
    if (leg.crossing && !isSameLink(leg.crossing.link, this.linksByOwner.get(leg.crossing.link.owner))) return undefined;
    return { start, portals, end, crossing: leg.crossing };
  }

  carryLocation({ x, y, height, polygon }: Location): Location {
    return { x, y, height, polygon: this.polygons[polygon] };
  }

  private carryEdge(edge: number): number {
    const old = this.before.edgePolygon[edge];
    return this.polygons[old] === NONE ? NONE : edge - this.before.firstEdge[old] + this.after.firstEdge[this.polygons[old]];
  }

  private *openedWalls(): Iterable<Vector2> {
    const { edgeTwin, edgeNext, edgeX, edgeY, edgeHeight } = this.before;
    for (let wall = edgeTwin.indexOf(NONE); wall !== NONE; wall = edgeTwin.indexOf(NONE, wall + 1)) {
      const edge = this.carryEdge(wall);
      if (edge !== NONE && this.after.edgeTwin[edge] === NONE) continue;
      const from = { x: edgeX[wall], y: edgeY[wall] };
      const to = { x: edgeX[edgeNext[wall]], y: edgeY[edgeNext[wall]] };
      if (edge !== NONE || this.hasGroundBeyond(from, to, edgeHeight[wall])) yield* [from, to];
    }
  }

  /** Whether the new surface has ground just beyond an old wall, and on the same floor, at any of a few points along it. */
  private hasGroundBeyond(from: Vector2, to: Vector2, height: number): boolean {
    const { after } = this;
    const [alongX, alongY] = [to.x - from.x, to.y - from.y];
    return PROBE_SHARES.some((share) => {
      const x = from.x + share * alongX + PROBE * alongY;
      const y = from.y + share * alongY - PROBE * alongX;
      const isHere = (polygon: number): boolean =>
        containsPoint(after, polygon, x, y) && Math.abs(heightAt(after, polygon, x, y) - height) <= norm(alongX, alongY);
      return after.index.search(x, y, x, y).some(isHere);
    });
  }

  /** The corners of the old polygons whose ground has become cheaper, or is on more layers. */
  private *repricedCorners(): Iterable<Vector2> {
    const { before, after, polygons } = this;
    for (let old = polygons.indexOf(NONE); old !== NONE; old = polygons.indexOf(NONE, old + 1)) {
      const corners = cornersOf(before, old);
      const { x, y } = middleOf(corners);
      const isImproved = (now: number): boolean => isBetter(regionOf(after, now), regionOf(before, old));
      if (after.index.search(x, y, x, y).some((now) => isImproved(now) && containsPoint(after, now, x, y))) yield* corners;
    }
  }

  private newLinkEnds(): Vector2[] {
    const old = new Map(this.before.links.map((link) => [link.owner, link]));
    return this.after.links.filter((link) => !isSameLink(link, old.get(link.owner))).flatMap(({ start, end }) => [start, end]);
  }
}

function isBetter(now: Toll, old: Toll): boolean {
  return (now.layers & ~old.layers) !== 0 || now.enterCost < old.enterCost || now.travelCost < old.travelCost;
}

function isSameToll(a: Toll, b: Toll): boolean {
  return a.owner === b.owner && a.layers === b.layers && a.enterCost === b.enterCost && a.travelCost === b.travelCost;
}

function isSameLink(a: SurfaceLink, b: SurfaceLink | undefined): boolean {
  const isSamePoint = (p: Location, q: Location): boolean => p.x === q.x && p.y === q.y && p.height === q.height;
  return (
    !!b && isSameToll(a, b) && a.bidirectional === b.bidirectional && isSamePoint(a.start, b.start) && isSamePoint(a.end, b.end)
  );
}

/** Polygons mostly keep their order, so the one after the last match is tried before the index is asked. */
function matchPolygons(before: Surface, after: Surface): Int32Array {
  const matches = new Int32Array(before.polygonCount);
  let expected = 0;
  for (let old = 0; old < before.polygonCount; old++) {
    if (expected < after.polygonCount && isSamePolygon(before, old, after, expected)) matches[old] = expected;
    else {
      const [x, y] = [before.edgeX[before.firstEdge[old]], before.edgeY[before.firstEdge[old]]];
      matches[old] = after.index.search(x, y, x, y).find((now) => isSamePolygon(before, old, after, now)) ?? NONE;
    }
    if (matches[old] !== NONE) expected = matches[old] + 1;
  }
  return matches;
}

function isSamePolygon(before: Surface, old: number, after: Surface, now: number): boolean {
  const shift = after.firstEdge[now] - before.firstEdge[old];
  if (after.firstEdge[now + 1] - before.firstEdge[old + 1] !== shift) return false;
  for (let edge = before.firstEdge[old]; edge < before.firstEdge[old + 1]; edge++) {
    if (before.edgeX[edge] !== after.edgeX[edge + shift] || before.edgeY[edge] !== after.edgeY[edge + shift]) return false;
    if (before.edgeHeight[edge] !== after.edgeHeight[edge + shift]) return false;
  }
  return isSameToll(regionOf(before, old), regionOf(after, now));
}
