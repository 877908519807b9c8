// Query filters: which of a mesh's regions and links a route may use, what it pays for them, and what it can reach.
import type { GroundPoint } from '../../math/point.ts';
import { Islands } from './islands.ts';
import type { Costs, Location } from './records.ts';
import type { AreaEntry, Entry, TiledMesh } from './tiled-mesh.ts';

/** Factors on `travelCost` by navigation layer, as pairs of a layer from 1 to 32 and its factor, in the order of the layers. */
export type LayerCosts = readonly (readonly [layer: number, factor: number])[];

export const NO_LAYER_COSTS: LayerCosts = [];

/** How many filters a mesh remembers, and how many tables of islands it keeps up. The least recently used goes first. */
const MAX_FILTERS = 32;
const MAX_ISLAND_TABLES = 8;

/** A filter on a mesh as it is now. It is of no use once the mesh's revision has changed. */
export class QueryFilter {
  readonly mesh: TiledMesh;
  readonly layers: number;
  readonly layerCosts: LayerCosts;
  /** The areas that are on its layers, but whose regions it leaves out. */
  readonly excluded: readonly AreaEntry[];
  /** The lowest cost of a unit of distance, and whether that is all that a route ever pays. */
  readonly leastRate: number;
  readonly isUniform: boolean;
  /** The keys of the areas that it may not use, in order. */
  readonly closed: readonly number[];
  private readonly reached = new Map<number, number[]>();
  private islandTable: Islands | undefined;

  constructor(mesh: TiledMesh, layers: number, layerCosts: LayerCosts, isExcluded?: (region: number) => boolean) {
    this.mesh = mesh;
    this.layers = layers;
    this.layerCosts = layerCosts;
    const areas = [...mesh.areas.values()];
    const isOpen = ({ costs }: AreaEntry): boolean => this.allows(costs) && !isExcluded?.(costs.owner);
    this.excluded = areas.filter((entry) => this.allows(entry.costs) && !isOpen(entry));
    this.closed = areas.flatMap((entry) => (isOpen(entry) ? [] : entry.area.key)).sort((a, b) => a - b);
    const ground = areas.filter(isOpen).map(({ costs }) => costs);
    const links = mesh.links.landed.filter((link) => this.allows(link));
    this.leastRate = [...ground, ...links].reduce((min, costs) => Math.min(min, this.rateOf(costs)), Infinity);
    const isPlain = (costs: Costs): boolean =>
      this.rateOf(costs) === this.leastRate && (costs.enterCost === 0 || ground.length === 1);
    this.isUniform = links.length === 0 && ground.every(isPlain);
  }

  get islands(): Islands {
    this.islandTable ??= this.mesh.filters.islandsWithout(this.closed);
    return this.islandTable;
  }

  allows({ layers }: Costs): boolean {
    return (layers & this.layers) !== 0;
  }

  /** Whether a route may use a polygon. */
  accepts(polygon: number): boolean {
    return this.closed.length === 0 || !this.closed.includes(this.mesh.entryOf(polygon).area.key);
  }

  /** The cost of a unit of distance. Of several listed layers, the largest factor counts. */
  rateOf({ layers, travelCost }: Costs): number {
    let factor = 0;
    for (const [layer, value] of this.layerCosts) if (layers & (1 << (layer - 1))) factor = Math.max(factor, value);
    return (factor || 1) * travelCost;
  }

  /** The islands that can be reached from a polygon, its own included. */
  islandsFrom(polygon: number): number[] {
    const { islands } = this;
    const first = islands.numberOf(polygon);
    const known = this.reached.get(first);
    if (known) return known;
    const islandOf = (places: readonly Location[]): number[] =>
      places.map((place) => islands.numberOf(place.polygon)).filter(Boolean);
    const onward = new Map<number, number[]>();
    const connect = (entries: number[], exits: number[]): void => {
      for (const entry of entries) if (!onward.get(entry)?.push(...exits)) onward.set(entry, [...exits]);
    };
    for (const link of this.mesh.links.landed) {
      if (!this.allows(link)) continue;
      connect(islandOf(link.starts).slice(0, 1), islandOf(link.ends));
      if (link.bidirectional) connect(islandOf(link.ends).slice(0, 1), islandOf(link.starts));
    }
    const found = new Set([first]);
    for (const island of found) for (const next of onward.get(island) ?? []) found.add(next);
    this.reached.set(first, [...found]);
    return [...found];
  }

  /** Whether a route leads from one polygon to another. */
  canReach(from: number, to: number): boolean {
    const island = this.islands.numberOf(to);
    return island === this.islands.numberOf(from) || this.islandsFrom(from).includes(island);
  }

  /** Where the point is, or else the nearest place to it, among those that can be reached from a polygon. */
  nearestReachable(from: number, point: GroundPoint, anyHeight: boolean): Location | undefined {
    const wanted = this.islandsFrom(from);
    return this.mesh.locate(point, this.layers, anyHeight, { table: this.islands.table, wanted });
  }
}

/** Makes a key the last of a map, which then holds its entries from the least recently used on. */
function touch<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): Value {
  map.delete(key);
  map.set(key, value);
  return value;
}

/** A mesh's filters and tables of islands. They are caches, and both are bounded. */
export class Filters {
  private readonly mesh: TiledMesh;
  private readonly filters = new Map<string, QueryFilter>();
  private readonly islandTables = new Map<string, Islands>();
  private last: QueryFilter | undefined;
  private revision = 0;

  constructor(mesh: TiledMesh) {
    this.mesh = mesh;
  }

  get(layers: number, layerCosts = NO_LAYER_COSTS): QueryFilter {
    if (this.revision !== this.mesh.revision) this.forgetFilters();
    if (this.last?.layers === layers && this.last.layerCosts === layerCosts) return this.last;
    const key = `${layers} ${layerCosts}`;
    this.last = touch(this.filters, key, this.filters.get(key) ?? new QueryFilter(this.mesh, layers, layerCosts));
    if (this.filters.size > MAX_FILTERS) this.filters.delete(this.filters.keys().next().value as string);
    return this.last;
  }

  islandsWithout(closed: readonly number[]): Islands {
    const key = closed.join();
    const islands = touch(this.islandTables, key, this.islandTables.get(key) ?? new Islands(this.mesh, new Set(closed)));
    if (this.islandTables.size > MAX_ISLAND_TABLES) {
      const [[oldKey, old]] = this.islandTables;
      old.dispose();
      this.islandTables.delete(oldKey);
      this.forgetFilters();
    }
    return islands;
  }

  updateIslands(touched: readonly number[], come: readonly Entry[]): void {
    if (touched.length > this.mesh.polygonCount / 2) this.dispose();
    for (const islands of this.islandTables.values()) islands.update(touched, come);
  }

  dispose(): void {
    for (const islands of this.islandTables.values()) islands.dispose();
    this.islandTables.clear();
    this.forgetFilters();
  }

  private forgetFilters(): void {
    this.filters.clear();
    this.last = undefined;
    this.revision = this.mesh.revision;
  }
}
