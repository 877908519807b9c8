// Everything walkable on one map for one size of body, joined up. It lives once, in the kernel's memory, and changes in place.
//
// A polygon is known by a hash of its shape and area, its key. When a tile is baked again, the polygons that come out the same
// keep their addresses, so corridors through them stay as they are. The others are retired. While agents stand on the mesh, a
// retired polygon is kept until the next step has moved them off it, and comes back at its old address if the edit is undone
// before then. So what a step finds changed is the difference between two maps, however many edits and queries lay between.
import type { GroundPoint } from '../../math/point.ts';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import { extentOf } from '../../navigation/mesh/boxes.ts';
import { type Face, heightRangeOf, trianglesOf } from '../../navigation/mesh/face.ts';
import { norm } from '../../navigation/mesh/ring.ts';
import type { Area } from '../../navigation/tiling/content.ts';
import { Hash } from '../../navigation/tiling/hash.ts';
import type { Polygon, PolygonChange } from '../../navigation/tiling/weld.ts';
import type { Kernel } from '../kernel.ts';
import { Filters } from './filters.ts';
import { MeshLinks } from './links.ts';
import { PolygonTree, type Volume } from './polygon-tree.ts';
import { AREA_BYTES, type Costs, isSameCosts, type Location, MeshRecords, NONE, polygonBytes } from './records.ts';

/** A polygon that has a record. */
export interface Entry extends Polygon, Volume {
  readonly key: number;
  readonly address: number;
  readonly index: number;
  /** How many baked faces have this shape and area: 1, or 0 once it is retired. */
  uses: number;
}

/** An area that has polygons. */
export interface AreaEntry {
  readonly area: Area;
  readonly address: number;
  costs: Costs;
  readonly polygons: Set<Entry>;
}

/** Limits a search for the nearest place to some islands. */
export interface IslandChoice {
  /** The address of each polygon's island. */
  readonly table: number;
  readonly wanted: readonly number[];
}

function keyOf({ face, area }: Polygon): number {
  return new Hash()
    .add(area.key)
    .addPoints(face.corners)
    .addPoints(face.detail ?? []).value;
}

export class TiledMesh extends MeshRecords {
  /** Goes up whenever anything about it changes. It counts queries' bakes too, so it only tells when a cache is stale. */
  revision = 0;
  polygonCount = 0;
  /** Whether agents stand on it, so that retired polygons must wait for `commit`. */
  isInUse = false;
  /** By their keys. */
  readonly areas = new Map<number, AreaEntry>();
  readonly links = new MeshLinks(this);
  readonly filters = new Filters(this);
  /** The polygons that have come and gone since the last `commit`. */
  readonly born = new Set<Entry>();
  readonly retired = new Set<Entry>();
  private readonly tree: PolygonTree;
  private readonly byKey = new Map<number, Entry>();
  private readonly byIndex: (Entry | undefined)[] = [];
  private readonly freeIndices: number[] = [];
  private readonly costsOfRegion: (region: number) => Costs;

  constructor(kernel: Kernel, costsOfRegion: (region: number) => Costs) {
    super(kernel);
    this.tree = new PolygonTree(kernel.arena);
    this.costsOfRegion = costsOfRegion;
  }

  get bounds(): Bounds {
    return this.tree.bounds;
  }

  get isFlat(): boolean {
    return this.tree.isFlat;
  }

  /** The diagonal of the box round it. */
  get extent(): number {
    const { minX, minY, maxX, maxY } = this.bounds;
    return norm(maxX - minX, maxY - minY);
  }

  /** One more than the highest index of any polygon. */
  get indexLimit(): number {
    return this.byIndex.length;
  }

  entryOf(polygon: number): Entry {
    return this.byIndex[this.indexOf(polygon)] as Entry;
  }

  faceOf(polygon: number): Face {
    return this.entryOf(polygon).face;
  }

  costsOf(polygon: number): Costs {
    return (this.areas.get(this.entryOf(polygon).area.key) as AreaEntry).costs;
  }

  /** Whether another region lies beyond an edge. */
  joinsRegions(edge: number): boolean {
    return this.isBorder(edge) && this.costsOf(this.polygonOf(edge)).owner !== this.costsOf(this.neighborOf(edge)).owner;
  }

  /** The polygon with a key, retired or not. */
  polygonByKey(key: number): number {
    return this.byKey.get(key)?.address ?? NONE;
  }

  /** All its polygons, in an order that goes by their places. */
  polygons(): number[] {
    const entries = [...this.byKey.values()].filter(({ uses }) => uses > 0);
    entries.sort((a, b) => a.bottom - b.bottom || a.minY - b.minY || a.minX - b.minX || a.key - b.key);
    return entries.map(({ address }) => address);
  }

  /** The polygons whose boxes touch the given one, in the order of their keys. */
  polygonsIn(box: Bounds, bottom = -Infinity, top = Infinity): number[] {
    const found: number[] = [];
    this.tree.search(box, bottom, top, (polygon) => found.push(polygon));
    return found.sort((a, b) => this.keyOf(a) - this.keyOf(b));
  }

  /**
   * Where a body at the point stands: straight below or above it on the nearest floor, or else on the nearest border. With
   * `anyHeight` only the ground distance counts, and the height merely chooses between floors. Without `layers`, all polygons
   * count.
   */
  locate({ x, y, height }: GroundPoint, layers?: number, anyHeight = false, islands?: IslandChoice): Location | undefined {
    if (layers === 0) return undefined;
    const wanted = islands ? this.kernel.list.fit(4 * islands.wanted.length + 4) : 0;
    if (islands) this.arena.int32.set([...islands.wanted, 0], wanted >> 2);
    const { root } = this.tree;
    const polygon = this.exports.locate(
      root,
      x,
      y,
      height,
      anyHeight,
      layers ?? 0,
      islands?.table ?? 0,
      wanted,
      this.kernel.scratch,
    );
    return polygon === NONE ? undefined : this.readPlace();
  }

  /** Takes in a change from baking, and gives the polygons that have really come or gone. */
  apply({ added, removed }: PolygonChange, stepHeight: number): Entry[] {
    const come = added.map((polygon) => this.entryFor(polygon)).filter((entry) => entry.uses++ === 0);
    const gone = removed.map((polygon) => this.byKey.get(keyOf(polygon)) as Entry).filter((entry) => --entry.uses === 0);
    if (come.length + gone.length === 0) return [];
    this.revision++;
    for (const entry of come) this.bringIn(entry);
    this.polygonCount += come.length - gone.length;
    const isAllNew = come.length === this.polygonCount;
    if (isAllNew) this.tree.clear();
    for (const entry of gone) {
      if (!isAllNew) this.tree.remove(entry);
      this.markRetired(entry.address);
      this.leaveArea(entry);
    }
    this.tree.insert(come);
    const changed = [...come, ...gone];
    this.join(isAllNew ? come.map(({ address }) => address) : this.touching(changed, stepHeight), come, stepHeight);
    this.links.noteRetired(gone);
    for (const entry of gone) {
      if (this.isInUse && !this.born.delete(entry)) this.retired.add(entry);
      else this.free(entry);
    }
    return changed;
  }

  /** Frees the retired polygons, which nothing may refer to any more. */
  commit(): void {
    for (const entry of this.retired) this.free(entry);
    this.retired.clear();
    this.born.clear();
  }

  /** Makes it as if some polygons had been retired, and those with some keys added, since the last `commit`. */
  recallChange(retired: readonly Polygon[], born: readonly number[]): void {
    this.commit();
    for (const key of born) this.born.add(this.byKey.get(key) as Entry);
    for (const entry of retired.map((polygon) => this.entryFor(polygon))) {
      this.writePolygon(entry.address, entry.face, entry.key, entry.index, NONE);
      this.markRetired(entry.address);
      this.retired.add(entry);
    }
  }

  /** Reads its regions' costs and layers anew. */
  reprice(): void {
    for (const entry of this.areas.values()) {
      const costs = this.costsOfArea(entry.area);
      if (isSameCosts(costs, entry.costs)) continue;
      entry.costs = costs;
      this.writeArea(entry.address, costs);
      this.revision++;
    }
  }

  /** Sets a flag on some areas for the length of an action. */
  whileFlagged<Result>(flag: 'isExcluded' | 'isRepriced', areas: readonly AreaEntry[], action: () => Result): Result {
    for (const { address } of areas) this.setAreaFlag(address, flag, true);
    try {
      return action();
    } finally {
      for (const { address } of areas) this.setAreaFlag(address, flag, false);
    }
  }

  /** Gives all its memory back. */
  dispose(): void {
    this.links.dispose();
    this.filters.dispose();
    this.tree.clear();
    for (const entry of this.byKey.values()) this.free(entry);
    for (const { address } of this.areas.values()) this.arena.release(address, AREA_BYTES);
    this.areas.clear();
    this.retired.clear();
    this.born.clear();
    this.polygonCount = 0;
  }

  private entryFor(polygon: Polygon): Entry {
    const key = keyOf(polygon);
    const known = this.byKey.get(key);
    if (known) return known;
    const { face, area } = polygon;
    const { minX, minY, maxX, maxY } = boundsOf(face.corners);
    const [bottom, top] = heightRangeOf(face.detail ? [...face.corners, ...trianglesOf(face)] : face.corners);
    const address = this.arena.allocate(polygonBytes(face));
    const index = this.freeIndices.pop() ?? this.byIndex.length;
    const entry = { minX, minY, maxX, maxY, bottom, top, face, area, key, address, index, uses: 0 };
    this.byKey.set(key, entry);
    this.byIndex[index] = entry;
    return entry;
  }

  private bringIn(entry: Entry): void {
    this.writePolygon(entry.address, entry.face, entry.key, entry.index, this.joinArea(entry));
    if (this.isInUse && !this.retired.delete(entry)) this.born.add(entry);
  }

  private free({ key, index, address, face }: Entry): void {
    this.byKey.delete(key);
    this.byIndex[index] = undefined;
    this.freeIndices.push(index);
    this.arena.release(address, polygonBytes(face));
  }

  private costsOfArea({ owner, layers, costFactor }: Area): Costs {
    const region = this.costsOfRegion(owner);
    return {
      owner,
      layers: (region.layers & layers) >>> 0,
      enterCost: region.enterCost,
      travelCost: region.travelCost * costFactor,
    };
  }

  /** An area's record lasts as long as it has polygons. Gives the record's address. */
  private joinArea(polygon: Entry): number {
    const { area } = polygon;
    let entry = this.areas.get(area.key);
    if (!entry) {
      entry = { area, address: this.arena.allocate(AREA_BYTES), costs: this.costsOfArea(area), polygons: new Set() };
      this.writeArea(entry.address, entry.costs);
      this.areas.set(area.key, entry);
    }
    entry.polygons.add(polygon);
    return entry.address;
  }

  private leaveArea(polygon: Entry): void {
    const { polygons, address } = this.areas.get(polygon.area.key) as AreaEntry;
    polygons.delete(polygon);
    if (polygons.size === 0 && this.areas.delete(polygon.area.key)) this.arena.release(address, AREA_BYTES);
  }

  private touching(entries: readonly Entry[], stepHeight: number): number[] {
    const found = new Set<number>();
    const note = (polygon: number): void => void found.add(polygon);
    for (const entry of entries) {
      const rise = 2 * stepHeight + HEIGHT_NOISE * extentOf(entry);
      this.tree.search(entry, entry.bottom - rise, entry.top + rise, note);
    }
    return [...found];
  }

  private join(polygons: readonly number[], come: readonly Entry[], stepHeight: number): void {
    const list = this.kernel.list.fit(8 * polygons.length);
    this.arena.int32.set(polygons, list >> 2);
    this.exports.joinPolygons(this.tree.root, list, polygons.length, stepHeight, this.kernel.scratch);
    this.filters.updateIslands(polygons, come);
  }
}

/** As a share of a polygon's size: more than the kernel lets the heights of twins differ by, beyond a step. */
const HEIGHT_NOISE = 1e-4;
