// Keeps each map's meshes in line with its entities, one for each size of body that is asked for.
//
// An edit is noticed, laid out and baked here, each as late as can be. A poll notices which members differ. When a mesh is next
// asked for, those are read and the layout's tiles are exchanged, which only marks tiles in each size class. That mesh then bakes
// what is marked, and joins the new polygons in (kernel/navmesh/tiled-mesh.ts). ../navigation/map-changes.ts mends the routes.
import { MapRadii } from '../../components/maps/nav-map.ts';
import type { World } from '../../components/world.ts';
import { type Resource, recordsOf, use } from '../../ecs/resource.ts';
import type { DrawnLink } from '../../kernel/navmesh/links.ts';
import { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import type { Bounds } from '../../math/ring.ts';
import { insertAll } from '../../navigation/mesh/boxes.ts';
import { type Carver, DEFAULT_RULES, type JoinRules } from '../../navigation/tiling/content.ts';
import { Hash } from '../../navigation/tiling/hash.ts';
import { Layout, type Tile } from '../../navigation/tiling/layout.ts';
import { roundUpRadius } from '../../navigation/tiling/radius-class.ts';
import { SizeClass } from '../../navigation/tiling/size-class.ts';
import { listTiles, readCarver, readCosts, readLink, readRegion, type TiledRegion } from './content.ts';
import { CARVERS, LINKS, REGIONS, Watch } from './watch.ts';

/** How many meshes that no agent stands on are kept for queries. The one that was asked for least recently goes first. */
const MAX_IDLE_MESHES = 6;

/** The mesh for one size of body, and what it has yet to hear of. */
interface Baked {
  readonly mesh: TiledMesh;
  sizeClass: SizeClass;
  /** Whether costs or links may have changed. */
  isStale: boolean;
  /** The faces that earlier size classes of this mesh had baked. */
  bakedBefore: number;
}

function readRules(world: World, map: number): JoinRules {
  const { useEdgeConnections, edgeConnectionMargin, linkConnectionRadius, stepHeight } = world.components.NavMap;
  return {
    edgeConnectionMargin: useEdgeConnections[map] ? edgeConnectionMargin[map] : 0,
    linkConnectionRadius: linkConnectionRadius[map],
    stepHeight: stepHeight[map],
  };
}

/** All that is made of one map. */
export class MapMeshes {
  private readonly world: World;
  private readonly map: number;
  private readonly watches: Record<'regions' | 'links' | 'carvers', Watch<unknown>>;
  private rules = DEFAULT_RULES;
  private layout = new Layout(DEFAULT_RULES);
  /** The enabled regions, and the tiles of those that have been disabled, for when they come back. */
  private readonly regions = new Map<number, TiledRegion>();
  private readonly disabled = new Map<number, TiledRegion>();
  private readonly links = new Map<number, DrawnLink>();
  private readonly carvers = new Map<number, Carver>();
  private readonly byRadius = new Map<number, Baked>();
  /** How many carvers and tiles of drawn floor it has, and whether it ever had any. Without them all sizes get the same mesh. */
  private radiusDependents = 0;
  private dependsOnRadius = false;

  constructor(world: World, map: number) {
    this.world = world;
    this.map = map;
    this.watches = { regions: new Watch(world, REGIONS), links: new Watch(world, LINKS), carvers: new Watch(world, CARVERS) };
  }

  /** Whether it has no region at all, so that its agents are in free space. */
  get isEmpty(): boolean {
    return this.watches.regions.onMap === 0;
  }

  /** A hash of all that its meshes depend on; 0 if nothing is on it. */
  get fingerprint(): number {
    const { regions, links, carvers } = this.watches;
    if (regions.size + links.size + carvers.size === 0) return 0;
    const { useEdgeConnections, edgeConnectionMargin } = this.world.components.NavMap;
    const hash = new Hash().add(regions.fingerprint).add(links.fingerprint).add(carvers.fingerprint);
    hash
      .add(useEdgeConnections[this.map])
      .add(edgeConnectionMargin[this.map])
      .add(this.rules.linkConnectionRadius)
      .add(this.rules.stepHeight);
    for (const radius of recordsOf(this.world, MapRadii).get(this.map) ?? []) hash.add(radius);
    return hash.value >>> 0 || 1;
  }

  /** A running total of the faces baked for its meshes, without those that were taken over. */
  get bakedFaces(): number {
    return [...this.byRadius.values()].reduce((sum, { sizeClass, bakedBefore }) => sum + sizeClass.bakedFaces + bakedBefore, 0);
  }

  /** Notes what has changed since the last poll. */
  poll(): this {
    const { regions, links, carvers } = this.watches;
    regions.poll(this.world, this.map);
    links.poll(this.world, this.map);
    carvers.poll(this.world, this.map);
    const rules = readRules(this.world, this.map);
    if (rules.linkConnectionRadius !== this.rules.linkConnectionRadius) links.markAll();
    this.rules = rules;
    return this;
  }

  /** The mesh for a size class, as the map was at the last poll. One that agents are to stand on is theirs alone. */
  mesh(radius: number, isForAgents = false): TiledMesh {
    this.readChanges();
    const baked = this.bakedFor(radius, isForAgents);
    this.bake(baked);
    return baked.mesh;
  }

  /** Carves some shapes for the length of an action. The meshes take them out again when they are next asked for. */
  whileCarved<Result>(carvers: Carver[], action: () => Result): Result {
    this.readChanges();
    this.exchangeCarvers(carvers, []);
    try {
      return action();
    } finally {
      this.exchangeCarvers([], carvers);
    }
  }

  dispose(): void {
    for (const { mesh } of this.byRadius.values()) mesh.dispose();
    this.byRadius.clear();
  }

  /** Reads all changed members before it changes anything, so that one which is refused leaves the map as it was. */
  private readChanges(): void {
    const { world, layout, rules } = this;
    const { regions, links, carvers } = this.watches;
    const hasNewRules =
      rules.stepHeight !== layout.rules.stepHeight || rules.edgeConnectionMargin !== layout.rules.edgeConnectionMargin;
    if (regions.changed.size + links.changed.size + carvers.changed.size === 0 && !hasNewRules) return;
    const read = <Value>(watch: Watch<unknown>, reader: (entity: number) => Value | undefined) =>
      Array.from(watch.changed, (entity) => ({ entity, value: watch.has(entity) ? reader(entity) : undefined }));
    const newRegions = read(regions, (region) =>
      readRegion(world, region, this.regions.get(region) ?? this.disabled.get(region)),
    );
    const newLinks = read(links, (link) => readLink(world, link));
    const newCarvers = read(carvers, (obstacle) => readCarver(world, obstacle));

    if (hasNewRules) this.startAfresh();
    this.changeRegions(newRegions);
    for (const { entity, value } of newLinks) setOrDelete(this.links, entity, value);
    const oldCarvers = newCarvers.flatMap(({ entity, value }) => setOrDelete(this.carvers, entity, value) ?? []);
    this.exchangeCarvers(
      newCarvers.flatMap(({ value }) => value ?? []),
      oldCarvers,
    );
    for (const baked of this.byRadius.values()) baked.isStale = true;
    for (const watch of [regions, links, carvers]) watch.changed.clear();
  }

  /** Lays all tiles out again, for other rules. */
  private startAfresh(): void {
    const tiles: Tile[] = [];
    for (const region of this.regions.values()) listTiles(region, undefined, tiles);
    this.layout.changeTiles([], tiles);
    this.layout = new Layout(this.rules);
    this.layout.changeTiles(tiles, []);
    insertAll(this.layout.carvers, [...this.carvers.values()]);
    for (const baked of this.byRadius.values()) {
      baked.mesh.apply({ added: [], removed: baked.sizeClass.polygons() }, 0);
      baked.bakedBefore += baked.sizeClass.bakedFaces;
      baked.sizeClass = new SizeClass(this.layout, baked.sizeClass.radius);
    }
  }

  private changeRegions(changes: readonly { entity: number; value: TiledRegion | undefined }[]): void {
    const [added, removed]: Tile[][] = [[], []];
    for (const { entity, value } of changes) {
      const old = setOrDelete(this.regions, entity, value);
      setOrDelete(this.disabled, entity, value ? undefined : old);
      listTiles(value, old, added);
      listTiles(old, value, removed);
    }
    const { present, columns } = this.world.stores.NavRegion;
    for (const region of this.disabled.keys())
      if (!present[region] || columns.map[region] !== this.map) this.disabled.delete(region);
    if (added.length + removed.length === 0) return;
    const change = this.layout.changeTiles(added, removed);
    for (const { sizeClass } of this.byRadius.values()) sizeClass.noteLayoutChange(change);
    this.noteGround(
      [...change.tiles],
      added.filter(({ hasWalls }) => hasWalls).length - removed.filter(({ hasWalls }) => hasWalls).length,
    );
  }

  private exchangeCarvers(added: Carver[], removed: readonly Carver[]): void {
    const changed = [...added, ...removed];
    if (changed.length === 0) return;
    for (const carver of removed) this.layout.carvers.remove(carver);
    insertAll(this.layout.carvers, added);
    for (const { sizeClass } of this.byRadius.values()) for (const carver of changed) sizeClass.noteCarver(carver);
    this.noteGround(changed, added.length - removed.length);
  }

  /** Links snap to the floor as drawn, so they must hear of every changed box, even where a size's own mesh stays the same. */
  private noteGround(boxes: readonly Bounds[], dependentsChange: number): void {
    this.radiusDependents += dependentsChange;
    this.dependsOnRadius ||= this.radiusDependents > 0;
    for (const baked of this.byRadius.values()) {
      baked.mesh.links.noteChange(boxes);
      baked.isStale = true;
    }
  }

  private bakedFor(radius: number, isForAgents: boolean): Baked {
    const { byRadius } = this;
    let baked = byRadius.get(radius);
    if (!baked && !this.dependsOnRadius) {
      const [oldRadius, other] = [...byRadius].find(([, { mesh }]) => !isForAgents || !mesh.isInUse) ?? [];
      if (other && !isForAgents) return other;
      if (other && byRadius.delete(oldRadius as number)) other.sizeClass.radius = radius;
      baked = other;
    }
    baked ??= this.create(radius);
    byRadius.delete(radius);
    byRadius.set(radius, baked);
    return baked;
  }

  private create(radius: number): Baked {
    const idle = [...this.byRadius].filter(([size, { mesh }]) => size > 0 && !mesh.isInUse);
    if (radius > 0 && idle.length >= MAX_IDLE_MESHES && this.byRadius.delete(idle[0][0])) idle[0][1].mesh.dispose();
    const mesh = new TiledMesh(this.world.kernel, (region) => readCosts(this.world, 'NavRegion', region));
    return { mesh, sizeClass: new SizeClass(this.layout, radius), isStale: true, bakedBefore: 0 };
  }

  private bake(baked: Baked): void {
    if (!baked.isStale) return;
    const { mesh, sizeClass } = baked;
    if (sizeClass.isDirty) mesh.links.noteChange(mesh.apply(sizeClass.update(), this.rules.stepHeight));
    mesh.reprice();
    const radius = this.radiusDependents > 0 ? sizeClass.radius : 0;
    // A link that is drawn to a floor's corner must still reach the border, which is set in from both of the corner's walls.
    const reach = this.rules.linkConnectionRadius + Math.SQRT2 * radius;
    mesh.links.update(this.links, { radius, reach, drawn: () => this.mesh(0) });
    baked.isStale = false;
  }
}

/** Gives the value that the key had. */
function setOrDelete<Value>(map: Map<number, Value>, key: number, value: Value | undefined): Value | undefined {
  const old = map.get(key);
  if (value === undefined) map.delete(key);
  else map.set(key, value);
  return old;
}

/** By map. They are checked against the world at each use, so they outlive a rollback, which then only undoes the edits since. */
const Maps: Resource<Map<number, MapMeshes>, World> = {
  name: 'mapMeshes',
  role: 'cache',
  create: () => new Map(),
  restored(maps, world) {
    for (const map of maps.keys()) if (!world.stores.NavMap.present[map]) forgetMap(world, map);
  },
};

/**
 * A map's meshes, which have been told of all edits so far. It looks over the map's members, so call it once for a group of
 * agents.
 */
export function meshesOf(world: World, map: number): MapMeshes {
  const maps = use(world, Maps);
  const meshes = maps.get(map) ?? new MapMeshes(world, map);
  maps.set(map, meshes);
  return meshes.poll();
}

export function forgetMap(world: World, map: number): void {
  use(world, Maps).get(map)?.dispose();
  use(world, Maps).delete(map);
}

/** The radius, rounded up to one that the map is baked for. */
export function sizeClassOf(world: World, map: number, radius: number): number {
  return roundUpRadius(radius, recordsOf(world, MapRadii).get(map));
}

/** Whether the agents on a map move. Those whose map has been freed do. */
export function isMapActive(world: World, map: number): boolean {
  return !world.stores.NavMap.present[map] || world.components.NavMap.active[map] === 1;
}

/**
 * Where a body of this radius can walk on the map as it is now; undefined if the map has no region, and without polygons if all
 * its regions are disabled. It is good until the map is next edited or several other sizes are asked for.
 */
export function meshOf(world: World, map: number, radius: number): TiledMesh | undefined {
  if (!world.stores.NavMap.present[map]) return undefined;
  const meshes = meshesOf(world, map);
  return meshes.isEmpty ? undefined : meshes.mesh(sizeClassOf(world, map, radius));
}
