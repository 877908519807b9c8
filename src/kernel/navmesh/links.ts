// The off-mesh links of one mesh: where each end lands for this size of body, and the records by which searches find them.
import type { GroundPoint } from '../../math/point.ts';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import { boxAround, boxesTouch, extentOf, grown } from '../../navigation/mesh/boxes.ts';
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { distanceBetween } from '../../navigation/mesh/ring.ts';
import type { LinkEnd } from '../../navigation/tiling/content.ts';
import { ALL_LAYERS, AREA_BYTES, type Costs, type Location } from './records.ts';
import type { Entry, TiledMesh } from './tiled-mesh.ts';

/** An enabled link, with its ends as drawn. */
export interface DrawnLink extends Costs {
  readonly start: LinkEnd;
  readonly end: LinkEnd;
  readonly bidirectional: boolean;
}

/** A link whose ends both found ground. An end on the line between two areas belongs to both, and has a place in each. */
export interface LandedLink extends Costs {
  readonly starts: readonly Location[];
  readonly ends: readonly Location[];
  readonly bidirectional: boolean;
}

/** The body that links are landed for. */
export interface Lander {
  readonly radius: number;
  /** How far an end may be from the ground. */
  readonly reach: number;
  /** The map's mesh for a body of no size, which still has the places that this one does not fit. */
  readonly drawn: () => TiledMesh;
}

/** Ground within this many radii of a point, rounding included, is too near for a wall to lie between. */
const SET_IN = 1.001;
/** Places closer than this share of a polygon's size are one: well above what the outlines of regions are rounded to. */
const SAME_PLACE = 1e-5;
const END_BYTES = 64;
/** The places of an end's fields, in words. */
const [POLYGON, NEXT] = [6, 8];

/** Whether a straight walk from one place gets to the other. A wall would stop it at least a radius short. */
function isInSight(drawn: TiledMesh, from: Location, to: Location, radius: number): boolean {
  return distanceInSpace(drawn.castRay(from, to.x, to.y, ALL_LAYERS).end, to) <= radius / 2;
}

/** The nearest ground to a point that no wall parts from it. */
function findLanding(mesh: TiledMesh, point: GroundPoint, { radius, reach, drawn }: Lander): Location | undefined {
  const nearest = mesh.locate(point);
  if (!nearest || distanceInSpace(nearest, point) > reach) return undefined;
  if (radius === 0 || distanceBetween(nearest, point) <= SET_IN * radius) return nearest;

  // The point may be in a place that is too small for the body, and the nearest ground behind a wall or a closed door.
  const foot = drawn().locate(point);
  if (!foot || isInSight(drawn(), foot, nearest, radius)) return nearest;
  return mesh
    .polygonsIn(grown(boundsOf([point]), reach))
    .map((polygon) => mesh.clamp(polygon, point.x, point.y))
    .filter((place) => distanceInSpace(place, point) <= reach)
    .sort((a, b) => distanceInSpace(a, point) - distanceInSpace(b, point))
    .find((place) => isInSight(drawn(), foot, place, radius));
}

/** An end of two numbers that has no ground at its own height takes that of the nearest ground as seen from above. */
function landEnd(mesh: TiledMesh, end: LinkEnd, lander: Lander): Location[] {
  let landing = findLanding(mesh, end, lander);
  const floor = !landing && end.anyHeight && (lander.radius > 0 ? lander.drawn() : mesh).locate(end, undefined, true);
  if (floor) landing = findLanding(mesh, { ...end, height: floor.height }, lander);
  if (!landing) return [];
  const first = landing;
  const slack = SAME_PLACE * extentOf(mesh.entryOf(first.polygon));
  const byArea = new Map([[mesh.entryOf(first.polygon).area.key, first]]);
  for (const polygon of mesh.polygonsIn(grown(boundsOf([first]), slack))) {
    const [place, { key }] = [mesh.clamp(polygon, first.x, first.y), mesh.entryOf(polygon).area];
    if (!byArea.has(key) && distanceInSpace(place, first) <= slack) byArea.set(key, place);
  }
  return [...byArea.values()];
}

/** A link as the mesh holds it. */
interface Slot {
  readonly drawn: DrawnLink;
  readonly landed: LandedLink | undefined;
  /** A block of its area's record and one for each place of its ends, or 0. */
  readonly address: number;
  readonly bytes: number;
  isStale: boolean;
}

export class MeshLinks {
  /** In the order of their entities. */
  landed: readonly LandedLink[] = [];
  private readonly mesh: TiledMesh;
  private readonly slots = new Map<number, Slot>();
  /** The records of the ends in each polygon that has any, with what orders them. */
  private readonly endsIn = new Map<number, { address: number; rank: number; slot: Slot }[]>();
  private reach = 0;

  constructor(mesh: TiledMesh) {
    this.mesh = mesh;
  }

  /** Has the links landed anew that have an end near some boxes. */
  noteChange(boxes: readonly Bounds[]): void {
    if (this.slots.size === 0 || boxes.length === 0) return;
    const all = boxAround(boxes);
    for (const slot of this.slots.values()) {
      const near = [slot.drawn.start, slot.drawn.end].map((end) => grown(boundsOf([end]), 2 * this.reach));
      slot.isStale ||= near.some((box) => boxesTouch(box, all) && boxes.some((changed) => boxesTouch(box, changed)));
    }
  }

  noteRetired(entries: readonly Entry[]): void {
    for (const { address } of this.endsIn.size > 0 ? entries : []) {
      for (const { slot } of this.endsIn.get(address) ?? []) slot.isStale = true;
      this.endsIn.delete(address);
    }
  }

  /** Lands those of a map's links that are new or stale, and drops those that it no longer has. */
  update(links: ReadonlyMap<number, DrawnLink>, lander: Lander): void {
    const { slots } = this;
    const stale = [...slots].filter(
      ([owner, slot]) => slot.isStale || links.get(owner) !== slot.drawn || lander.reach !== this.reach,
    );
    if (stale.length === 0 && slots.size === links.size) return;
    this.reach = lander.reach;
    for (const [owner] of stale) this.drop(owner);
    for (const [owner, link] of links) if (!slots.has(owner)) slots.set(owner, this.land(link, lander));
    this.landed = [...slots.values()].flatMap(({ landed }) => landed ?? []).sort((a, b) => a.owner - b.owner);
    this.mesh.revision++;
  }

  /** The places of a landed link's start and of its end, with the addresses of their records. */
  endsOf(owner: number): (Location & { readonly address: number })[][] {
    const { landed, address } = this.slots.get(owner) as Slot;
    const { starts, ends } = landed as LandedLink;
    const all = [...starts, ...ends].map((place, index) => ({ ...place, address: address + AREA_BYTES + END_BYTES * index }));
    return [all.slice(0, starts.length), all.slice(starts.length)];
  }

  /** The link that the record of an end belongs to, and the place of that end. */
  readEnd(address: number): { owner: number; place: Location } {
    const { int32, float64 } = this.mesh.kernel.arena;
    const [x, y, height] = float64.subarray(address >> 3, (address >> 3) + 3);
    const area = int32[(address >> 2) + POLYGON + 1];
    return { owner: int32[(area >> 2) + 5], place: { x, y, height, polygon: int32[(address >> 2) + POLYGON] } };
  }

  /** Adds to some links' `enterCost` for the length of an action. */
  whilePriced<Result>(extras: ReadonlyMap<number, number>, action: () => Result): Result {
    const write = (share: number): void => {
      for (const [owner, extra] of extras) {
        const slot = this.slots.get(owner);
        if (slot?.landed) this.mesh.writeArea(slot.address, { ...slot.drawn, enterCost: slot.drawn.enterCost + share * extra });
      }
    };
    write(1);
    try {
      return action();
    } finally {
      write(0);
    }
  }

  get(owner: number): LandedLink | undefined {
    return this.slots.get(owner)?.landed;
  }

  dispose(): void {
    for (const owner of this.slots.keys()) this.drop(owner);
    this.landed = [];
  }

  private drop(owner: number): void {
    const slot = this.slots.get(owner) as Slot;
    for (const { polygon } of slot.landed ? [...slot.landed.starts, ...slot.landed.ends] : []) {
      const ends = this.endsIn.get(polygon);
      if (ends)
        this.chain(
          polygon,
          ends.filter((end) => end.slot !== slot),
        );
    }
    this.mesh.kernel.arena.release(slot.address, slot.bytes);
    this.slots.delete(owner);
  }

  private land(drawn: DrawnLink, lander: Lander): Slot {
    const { mesh } = this;
    const { start, end, ...costs } = drawn;
    const [starts, ends] = [landEnd(mesh, start, lander), landEnd(mesh, end, lander)];
    if (starts.length === 0 || ends.length === 0) return { drawn, landed: undefined, address: 0, bytes: 0, isStale: false };
    const bytes = AREA_BYTES + END_BYTES * (starts.length + ends.length);
    const address = mesh.kernel.arena.allocate(bytes);
    const slot = { drawn, landed: { ...costs, starts, ends }, address, bytes, isStale: false };
    mesh.writeArea(address, drawn);
    const { int32, float64 } = mesh.kernel.arena;
    const firsts = [address + AREA_BYTES, address + AREA_BYTES + END_BYTES * starts.length];
    [starts, ends].forEach((places, side) => {
      const [isEntry, isExit] = [side === 0 || drawn.bidirectional, side === 1 || drawn.bidirectional].map(Number);
      places.forEach(({ x, y, height, polygon }, index) => {
        const record = firsts[side] + END_BYTES * index;
        const sibling = index + 1 < places.length ? record + END_BYTES : 0;
        float64.set([x, y, height], record >> 3);
        int32.set([polygon, address, 0, sibling, firsts[1 - side], isEntry, isExit], (record >> 2) + POLYGON);
        this.chain(polygon, [...(this.endsIn.get(polygon) ?? []), { address: record, rank: 2 * drawn.owner + side, slot }]);
      });
    });
    return slot;
  }

  /** Makes some records a polygon's list of ends. */
  private chain(polygon: number, ends: { address: number; rank: number; slot: Slot }[]): void {
    ends.sort((a, b) => a.rank - b.rank);
    for (const [index, { address }] of ends.entries())
      this.mesh.kernel.arena.int32[(address >> 2) + NEXT] = ends[index + 1]?.address ?? 0;
    this.mesh.setFirstLink(polygon, ends[0]?.address ?? 0);
    if (ends.length > 0) this.endsIn.set(polygon, ends);
    else this.endsIn.delete(polygon);
  }
}
