// The meshes that agents stand on, one for each map and size class in use, and how what refers to them goes through a snapshot.
//
// Addresses mean nothing in another world, so a snapshot names each polygon by its key. A polygon that an edit since the last
// step has retired cannot be baked again, so its shape is saved too, and the loaded world finds the same change at its first
// step.
import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { type Resource, recordsOf, use } from '../../ecs/resource.ts';
import { RECORD_BYTES } from '../../kernel/assembly/protocol.ts';
import type { LandedLink } from '../../kernel/navmesh/links.ts';
import { type Costs, type Location, NONE } from '../../kernel/navmesh/records.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import type { GroundPoint } from '../../math/point.ts';
import type { Polygon } from '../../navigation/tiling/weld.ts';
import { meshesOf, sizeClassOf } from '../maps/meshes.ts';
import { recallGoal } from './goals.ts';
import { corridorCapacity, Itineraries, type Itinerary, NO_PORTALS, stackOf, writeCorridor } from './routes.ts';

/** A link as the planner last saw it. */
export interface KnownLink extends Costs {
  readonly start: GroundPoint;
  readonly end: GroundPoint;
  readonly bidirectional: boolean;
}

/** What the planner knows of the mesh for one map and size, as of the last step. */
interface Known {
  readonly map: number;
  readonly radius: number;
  agentCount: number;
  /** Whether the map had no region, so that its agents are in free space. */
  isFree: boolean;
  /** By the key of each area, and by the entity of each link. */
  costs: Map<number, Costs>;
  links: Map<number, KnownLink>;
}

export interface AgentMesh extends Known {
  /** Undefined for those that are on no map. */
  readonly mesh: TiledMesh | undefined;
  /** The mesh's revision when it was last compared with what is known. */
  revision: number;
}

/** The map of agents that fly or swim, which ignore meshes. */
const NO_MAP = 0;
/** The columns that hold a reference to a polygon or an edge. */
const REFERENCES = ['polygon', 'legPolygon', 'goalPolygon', 'cornerEdge', 'passedEdge'] as const;

export function readLinks(mesh: TiledMesh): Map<number, KnownLink> {
  const bare = ({ x, y, height }: Location): GroundPoint => ({ x, y, height });
  const known = ({ starts, ends, ...costs }: LandedLink): KnownLink => ({ ...costs, start: bare(starts[0]), end: bare(ends[0]) });
  return new Map(mesh.links.landed.map((link) => [link.owner, known(link)]));
}

export function readAreaCosts(mesh: TiledMesh): Map<number, Costs> {
  return new Map([...mesh.areas].sort(([a], [b]) => a - b).map(([key, { costs }]) => [key, costs]));
}

/** Brings the mesh for a map and size up to date. */
function bake(world: World, { map, radius }: Pick<Known, 'map' | 'radius'>): TiledMesh | undefined {
  const mesh = world.stores.NavMap.present[map] ? meshesOf(world, map).mesh(radius, true) : undefined;
  if (mesh) mesh.isInUse = true;
  return mesh;
}

export function release({ mesh }: AgentMesh): void {
  if (!mesh) return;
  mesh.isInUse = false;
  mesh.commit();
}

/** Numbers the records of the polygons that a snapshot refers to, from 1. */
class RecordNumbers {
  readonly keys: number[] = [];
  private readonly mesh: TiledMesh;
  private readonly firsts: Int32Array;
  private count = 1;

  constructor(mesh: TiledMesh) {
    this.mesh = mesh;
    this.firsts = new Int32Array(mesh.indexLimit);
  }

  of(record: number): number {
    if (record === NONE) return NONE;
    const polygon = this.mesh.polygonOf(record);
    const index = this.mesh.indexOf(polygon);
    if (this.firsts[index] === 0) {
      this.firsts[index] = this.count;
      this.count += (this.mesh.endEdgeOf(polygon) - polygon) / RECORD_BYTES;
      this.keys.push(this.mesh.keyOf(polygon));
    }
    return this.firsts[index] + (record - polygon) / RECORD_BYTES;
  }
}

function convert({ legs, lastKind }: Itinerary, to: (record: number) => number): Itinerary {
  const place = (location: Location): Location => ({ ...location, polygon: to(location.polygon) });
  return {
    legs: legs.map((leg) => ({ ...leg, start: place(leg.start), portals: leg.portals.map(to), end: place(leg.end) })),
    lastKind,
  };
}

interface SavedMesh extends Known {
  readonly number: number;
  readonly retired: Polygon[];
  readonly born: number[];
  /** The polygons whose records are numbered. */
  keys: number[];
}

interface Saved {
  readonly meshes: SavedMesh[];
  /** For each agent on a mesh, in order of id: its references, its corridor's capacity, and its portals in walking order. */
  readonly words: Int32Array;
  readonly itineraries: Map<number, Itinerary>;
}

function save(meshes: Map<number, AgentMesh>, world: World): Saved {
  const store = world.stores.NavAgent;
  const { hidden } = store;
  const numbers: (RecordNumbers | undefined)[] = [];
  const saved = Array.from(meshes, ([number, { mesh: _, revision: __, ...known }]): SavedMesh => {
    const mesh = known.agentCount > 0 ? bake(world, known) : undefined;
    const byKey = (a: { key: number }, b: { key: number }): number => a.key - b.key;
    const retired = [...(mesh?.retired ?? [])].sort(byKey).map(({ face, area }) => ({ face, area }));
    numbers[number] = mesh && new RecordNumbers(mesh);
    const born = [...(mesh?.born ?? [])].sort(byKey).map(({ key }) => key);
    return { ...known, number, retired, born, keys: numbers[number]?.keys ?? [] };
  });
  let size = 0;
  forEachEntity(world, store, (agent) => {
    size += numbers[hidden.mesh[agent]] ? REFERENCES.length + 1 + hidden.corridorLength[agent] : 0;
  });
  const [words, itineraries] = [new Int32Array(size), new Map<number, Itinerary>()];
  const columns = REFERENCES.map((name) => hidden[name]);
  let at = 0;
  forEachEntity(world, store, (agent) => {
    const number = numbers[hidden.mesh[agent]];
    if (!number) return;
    for (const column of columns) words[at++] = number.of(column[agent]);
    words[at++] = corridorCapacity(world, agent);
    const stack = stackOf(world, agent);
    for (let index = stack.length - 1; index >= 0; index--) words[at++] = number.of(stack[index]);
    const itinerary = recordsOf(world, Itineraries).get(agent);
    if (itinerary)
      itineraries.set(
        agent,
        convert(itinerary, (record) => number.of(record)),
      );
  });
  return { meshes: saved, words, itineraries };
}

function load(data: unknown, world: World): Map<number, AgentMesh> {
  const { meshes: saved, words, itineraries } = data as Saved;
  const { hidden } = world.stores.NavAgent;
  const meshes = create(world);
  const addresses: (number[] | undefined)[] = [];
  for (const { number, retired, born, keys, ...known } of saved) {
    const mesh = known.agentCount > 0 ? bake(world, known) : undefined;
    meshes.set(number, { ...known, mesh, revision: -1 });
    if (!mesh) continue;
    mesh.recallChange(retired, born);
    addresses[number] = [
      NONE,
      ...keys.map((key) => mesh.polygonByKey(key)).flatMap((polygon) => [polygon, ...mesh.edgesOf(polygon)]),
    ];
  }
  const columns = REFERENCES.map((name) => hidden[name]);
  let at = 0;
  forEachEntity(world, world.stores.NavAgent, (agent) => {
    const address = addresses[hidden.mesh[agent]];
    if (!address) return;
    for (const column of columns) column[agent] = address[words[at++]];
    const [capacity, first] = [words[at++], at];
    for (; at < first + hidden.corridorLength[agent]; at++) words[at] = address[words[at]];
    writeCorridor(world, agent, words.subarray(first, at), capacity);
    const itinerary = itineraries.get(agent);
    if (itinerary)
      recordsOf(world, Itineraries).set(
        agent,
        convert(itinerary, (record) => address[record]),
      );
  });
  return meshes;
}

function create(world: World): Map<number, AgentMesh> {
  forEachEntity(world, world.stores.NavAgent, (agent) => recallGoal(world, agent));
  return new Map();
}

/** By the numbers in agents' `mesh` column. */
export const AgentMeshes: Resource<Map<number, AgentMesh>, World> = {
  name: 'agentMeshes',
  role: 'plan',
  create,
  save,
  load,
  dispose(meshes, world) {
    forEachEntity(world, world.stores.NavAgent, (agent) => writeCorridor(world, agent, NO_PORTALS, 0));
    for (const mesh of meshes.values()) release(mesh);
  },
};

/** The mesh that an agent stands on; undefined in free space, and while it waits to be placed. */
export function groundOf(world: World, agent: number): TiledMesh | undefined {
  const known = use(world, AgentMeshes).get(world.stores.NavAgent.hidden.mesh[agent]);
  return known?.isFree ? undefined : known?.mesh;
}

/** Puts an agent that is on no mesh on the one for its map and size. */
export function joinMesh(world: World, agent: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const meshes = use(world, AgentMeshes);
  const map = columns.use3DAvoidance[agent] ? NO_MAP : columns.map[agent];
  const radius = map === NO_MAP ? 0 : sizeClassOf(world, map, columns.radius[agent]);
  for (const [number, known] of meshes) {
    if (known.map !== map || known.radius !== radius) continue;
    known.agentCount++;
    hidden.mesh[agent] = number;
    return;
  }
  let number = 1;
  while (meshes.has(number)) number++;
  const mesh = bake(world, { map, radius });
  const [costs, links] = mesh ? [readAreaCosts(mesh), readLinks(mesh)] : [new Map(), new Map()];
  const isFree = !mesh || meshesOf(world, map).isEmpty;
  meshes.set(number, { map, radius, agentCount: 1, isFree, costs, links, mesh, revision: mesh?.revision ?? 0 });
  hidden.mesh[agent] = number;
}

export function leaveMesh(world: World, agent: number): void {
  const { mesh } = world.stores.NavAgent.hidden;
  const known = use(world, AgentMeshes).get(mesh[agent]);
  if (known) known.agentCount--;
  mesh[agent] = 0;
}
