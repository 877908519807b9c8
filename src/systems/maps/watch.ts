// Columns are writable, so nothing announces a change to them. A map's members are instead compared, value by value, with what
// they were. That takes some tens of nanoseconds for each, and is the only part of an edit's cost that grows with the map.
import { LinkEnds } from '../../components/maps/nav-link.ts';
import { RegionGeometries } from '../../components/maps/nav-region.ts';
import { ObstacleOutlines } from '../../components/obstacle.ts';
import type { World } from '../../components/world.ts';
import { type Records, recordsOf } from '../../ecs/resource.ts';
import { Hash } from '../../navigation/tiling/hash.ts';

/** Numbers, and records by identity. */
export type Signature = unknown[];

type Column = ArrayLike<number>;

/** The columns that place an entity. The last three count only where it has a LocalTransform. */
function poseColumns(world: World): Column[] {
  const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = world.components.Transform;
  const { shearXY, shearXZ, shearYZ } = world.stores.LocalTransform.hidden;
  return [x, y, z, qx, qy, qz, qw, sx, sy, sz, shearXY, shearXZ, shearYZ];
}

const SHEAR_COLUMNS = 3;

export function signPose(world: World, entity: number, into: Signature = []): Signature {
  for (const column of poseColumns(world)) into.push(column[entity]);
  return world.stores.LocalTransform.present[entity] ? into : into.fill(0, -SHEAR_COLUMNS);
}

/** How one kind of member is watched. */
export interface MemberKind<Record> {
  readonly component: 'NavRegion' | 'NavLink' | 'Obstacle';
  readonly records: Records<Record>;
  /** The column that says whether it is part of its map just now. */
  counts(world: World): Column;
  /** The columns that matter to the map, besides its pose. */
  columns(world: World): Column[];
  /** Adds what of its record has no revision number to a hash. */
  hashRecord(record: Record, hash: Hash): void;
}

function costColumns(world: World, kind: 'NavRegion' | 'NavLink'): Column[] {
  const { navigationLayers, enterCost, travelCost } = world.components[kind];
  return [world.ecs.generation, navigationLayers, enterCost, travelCost];
}

type ValueOf<Kind> = Kind extends Records<infer Value> ? Value : never;

export const REGIONS: MemberKind<ValueOf<typeof RegionGeometries>> = {
  component: 'NavRegion',
  records: RegionGeometries,
  counts: (world) => world.components.NavRegion.enabled,
  columns(world) {
    const { columns, hidden } = world.stores.NavRegion;
    return [...costColumns(world, 'NavRegion'), columns.useEdgeConnections, hidden.revision, hidden.order];
  },
  hashRecord() {},
};

export const LINKS: MemberKind<ValueOf<typeof LinkEnds>> = {
  component: 'NavLink',
  records: LinkEnds,
  counts: (world) => world.components.NavLink.enabled,
  columns: (world) => [...costColumns(world, 'NavLink'), world.components.NavLink.bidirectional],
  hashRecord: ({ start, end }, hash) => hash.addPoints([start, end]).add(Number(!!start.anyHeight)).add(Number(!!end.anyHeight)),
};

export const CARVERS: MemberKind<ValueOf<typeof ObstacleOutlines>> = {
  component: 'Obstacle',
  records: ObstacleOutlines,
  counts: (world) => world.components.Obstacle.carve,
  columns: ({ components: { Obstacle } }) => [Obstacle.radius, Obstacle.height, Obstacle.keepIn],
  hashRecord: (outline, hash) => hash.addPoints(outline),
};

/**
 * The first place from `start` on whose entity has another value than it had. A loop for one type of array is several times as
 * quick.
 */
function nextChange(column: Column, entities: readonly number[], values: readonly number[], start: number): number {
  let place = start;
  if (column instanceof Float64Array) while (place < entities.length && column[entities[place]] === values[place]) place++;
  else if (column instanceof Float32Array) while (place < entities.length && column[entities[place]] === values[place]) place++;
  else while (place < entities.length && column[entities[place]] === values[place]) place++;
  return place;
}

/** Keeps track of a map's members of one kind. */
export class Watch<Record> {
  /** The entities that have come, gone or changed, until whoever reads them clears this. */
  readonly changed = new Set<number>();
  /** The sum of its members' fingerprints. Unlike the members, it can be kept in a snapshot. */
  fingerprint = 0;
  /** How many entities of the kind are on the map, whether they count or not. */
  onMap = 0;
  private readonly kind: MemberKind<Record>;
  /** Each member's place in the lists below. A member that goes leaves its place to the last. */
  private readonly places = new Map<number, number>();
  private readonly entities: number[] = [];
  private readonly records: (Record | undefined)[] = [];
  private readonly fingerprints: number[] = [];
  /** The columns that are watched, and the members' values in each at the last poll. */
  private readonly columns: readonly Column[];
  private readonly values: number[][];

  constructor(world: World, kind: MemberKind<Record>) {
    this.kind = kind;
    this.columns = [...poseColumns(world), world.stores.LocalTransform.present, ...kind.columns(world)];
    this.values = this.columns.map(() => []);
  }

  get size(): number {
    return this.entities.length;
  }

  has(entity: number): boolean {
    return this.places.has(entity);
  }

  /** Has all its members read anew. */
  markAll(): void {
    for (const entity of this.entities) this.changed.add(entity);
  }

  poll(world: World, map: number): void {
    const { kind, entities } = this;
    const { present, count, columns } = world.stores[kind.component];
    this.onMap = 0;
    if (count === 0 && entities.length === 0) return;
    const [counts, maps, records] = [kind.counts(world), columns.map, recordsOf(world, kind.records)];
    for (let place = entities.length - 1; place >= 0; place--) {
      const entity = entities[place];
      if (!present[entity] || maps[entity] !== map || !counts[entity]) this.drop(place);
      else if (records.get(entity) !== this.records[place]) this.note(world, entity);
    }
    for (let index = 0; index < this.columns.length; index++) {
      const [column, values] = [this.columns[index], this.values[index]];
      for (let place = nextChange(column, entities, values, 0); place < entities.length; ) {
        this.note(world, entities[place]);
        place = nextChange(column, entities, values, place + 1);
      }
    }
    if (count === entities.length) this.onMap = count;
    for (let entity = 0, left = count - this.onMap; left > 0; left--) {
      // They are few among many, and `indexOf` skips the rest quickly.
      entity = present[entity + 1] ? entity + 1 : present.indexOf(1, entity + 1);
      if (maps[entity] !== map) continue;
      this.onMap++;
      if (counts[entity] && !this.places.has(entity)) this.note(world, entity);
    }
  }

  private note(world: World, entity: number): void {
    const { kind } = this;
    const place = this.places.get(entity) ?? this.entities.push(entity) - 1;
    const record = recordsOf(world, kind.records).get(entity);
    const hash = new Hash().add(kind.component === 'Obstacle' ? 0 : entity);
    for (const value of [...signPose(world, entity), ...kind.columns(world).map((column) => column[entity])] as number[])
      hash.add(Number.isNaN(value) ? Infinity : value);
    if (record) kind.hashRecord(record, hash);
    this.fingerprint = (this.fingerprint + (hash.value >>> 0) - (this.fingerprints[place] ?? 0)) >>> 0;
    this.fingerprints[place] = hash.value >>> 0;
    this.records[place] = record;
    for (const [index, column] of this.columns.entries()) this.values[index][place] = column[entity];
    this.places.set(entity, place);
    this.changed.add(entity);
  }

  private drop(place: number): void {
    const { entities, places } = this;
    this.fingerprint = (this.fingerprint - this.fingerprints[place]) >>> 0;
    this.changed.add(entities[place]);
    places.set(entities[entities.length - 1], place);
    places.delete(entities[place]);
    for (const list of [entities, this.records, this.fingerprints, ...this.values]) {
      list[place] = list[list.length - 1];
      list.pop();
    }
  }
}
