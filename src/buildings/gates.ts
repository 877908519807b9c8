// A gate is ordinary ground with a rule: a step into its outline is stopped unless the gate is ready. Its own region lies over
// the floor and carries the price of the wait. A one-way gate's region costs too much for any route, and a one-way link has the
// true price.

import { addComponent } from 'bitecs';
import { raise } from '../components/events.ts';
import { RegionGeometries } from '../components/maps/nav-region.ts';
import type { World } from '../components/world.ts';
import { checkRoom, forEachEntity } from '../ecs/entity.ts';
import { recordsOf } from '../ecs/resource.ts';
import { checkNonNegative, checkOptions, invalidArgument } from '../errors.ts';
import { intersectPolygons } from '../math/geometry/booleans.ts';
import { type GroundPoint, type Point, type Ring, readGroundPoint, toWorldPoint } from '../math/point.ts';
import { boundsOf, isPointInRing, signedArea } from '../math/ring.ts';
import type { Vector2 } from '../math/types.ts';
import { boxesOverlap } from '../navigation/mesh/boxes.ts';
import { distanceBetween, withoutRepeats, woundLeft } from '../navigation/mesh/ring.ts';
import { feetOf } from '../systems/navigation/routes.ts';
import { type ColumnsOf, getColumns } from '../world/extension/components.ts';
import { addLink, addRegion, getMapMesh, updateLink, updateRegion } from '../world/maps/index.ts';
import { resolveMap } from '../world/maps/resolve-map.ts';
import { getClosestPoint } from '../world/navigation/index.ts';
import {
  CALLED,
  ENDS_INSIDE,
  type Entrance,
  FACILITY_OPTIONS,
  Facilities,
  type FacilityOptions,
  facilitiesOf,
  type Gate,
  PASSING,
  passengersOf,
  phaseOf,
  QUEUED,
  readSizes,
  release,
  type Service,
  setPrice,
  type Users,
} from './facility.ts';
import { entranceAt, FRONT_RADII, findOpenings, widthOf } from './gate-entrances.ts';
import { canWalk, directionTo, entryInto, isOnFloorOf, layEntrance, leftOf, offsetsFrom, onPlaneOf, shifted } from './sight.ts';

/** The columns of a gate, for `getColumns`. */
export const GateSchema = {
  name: 'NavGate',
  fields: {
    /** Seconds after the last entry at which the next may enter. Writable: set it on `admitted` for times that vary. */
    serviceTime: 'f64',
    /** An exponential moving average of that, from which waits are estimated. */
    meanServiceTime: 'f64',
    /** The time of the last entry, and who made it. */
    enteredAt: { type: 'f64', default: -Infinity },
    entrant: 'i32',
    /** The agent whose turn it is, or 0. */
    called: 'i32',
  },
} as const;

/** What {@link addGate} takes. */
export interface GateOptions extends FacilityOptions {
  /** Its outline across the passage, in global coordinates. Heights choose the floor. */
  vertices: Ring;
  /** Seconds from one entry to the next. 0, the default, lets any number in at once. */
  serviceTime?: number;
  /** Makes it one-way: it is entered only by those who go this way. */
  direction?: Point;
}

/** The price of going the wrong way, in seconds. */
const WRONG_WAY = 1e5;
/** The weight of the latest service time in the running mean. */
const MEAN_WEIGHT = 0.1;
/** Seconds for which a ready gate is kept for the one whose turn it is, and for which one who has entered may do so again. */
const GRACE = 0.3;
/** How far ahead on the gate's axis a passing agent aims, in radii (pure pursuit). */
const LOOKAHEAD_RADII = 4;
/** About the least seconds between two people in single file. */
const SINGLE_FILE_HEADWAY = 1;
const TIME_SLACK = 1e-6;

const columnsOf = (world: World): ColumnsOf<typeof GateSchema> => getColumns(world, GateSchema);

/** A single file cannot keep a quick gate busy, so agents come up to that over its whole width. */
const hasLine = (world: World, id: number): boolean => columnsOf(world).meanServiceTime[id] >= SINGLE_FILE_HEADWAY;

function readyAt(world: World, id: number): number {
  const { enteredAt, serviceTime } = columnsOf(world);
  return enteredAt[id] + serviceTime[id];
}

function readDirection(world: World, direction: Point): Vector2 {
  const { x, y } = readGroundPoint('direction', direction, world.up);
  if (x === 0 && y === 0) throw invalidArgument('direction', 'a vector along the ground that is not zero', direction);
  return directionTo({ x: 0, y: 0 }, { x, y });
}

/** Checks a gate's options, and gives a function that makes it. */
export function prepareGate(world: World, options: GateOptions): () => number {
  checkOptions('addGate', options, ['vertices', 'serviceTime', 'direction', ...FACILITY_OPTIONS]);
  const { vertices } = options;
  if (!Array.isArray(vertices)) throw invalidArgument('vertices', 'a list of points', vertices);
  const corners = Array.from(vertices, (point, index) => readGroundPoint(`vertices[${index}]`, point, world.up));
  const ring = woundLeft(withoutRepeats(corners.map(({ x, y }) => ({ x, y }))));
  if (!(signedArea(ring) > 0)) throw invalidArgument('vertices', 'an outline with an area', vertices);
  const height = corners.reduce((sum, corner) => sum + corner.height, 0) / corners.length;
  const serviceTime = checkNonNegative('serviceTime', options.serviceTime ?? 0);
  const direction = options.direction === undefined ? undefined : readDirection(world, options.direction);
  const site = { map: resolveMap(world, options.map), ...readSizes(options) };
  checkRoom(world, direction ? 2 : 1);

  return (): number => {
    const outline = ring.map((corner) => toWorldPoint({ ...corner, height }, world.up));
    const id = addRegion(world, { walkable: [outline], enabled: false, map: site.map });
    const ends = { startPosition: outline[0], endPosition: outline[1] };
    const link = direction && addLink(world, { ...ends, bidirectional: false, enabled: false, map: site.map, parent: id });
    const columns = columnsOf(world);
    addComponent(world, id, columns);
    columns.serviceTime[id] = columns.meanServiceTime[id] = serviceTime;
    const oneWay = direction && link ? { direction, link } : undefined;
    recordsOf(world, Facilities).set(id, { kind: 'gate', ...site, entrances: [], ring, height, oneWay });
    return id;
  };
}

/** Gives the regions of gates that have none yet the shape of the floor in their outlines, so that they add no ground. */
export function fitGates(world: World): void {
  const { enabled, navigationLayers, travelCost } = world.components.NavRegion;
  const floors = new Map<number, GroundPoint[][]>();
  const floorOf = (map: number): GroundPoint[][] => {
    const { vertices, polygons } = getMapMesh(world, { map });
    const faces = polygons.map((polygon) => polygon.map((index) => readGroundPoint('vertex', vertices[index], world.up)));
    floors.set(map, faces);
    return faces;
  };
  // All is read before anything is changed, so that the map is joined up once.
  const changes = facilitiesOf(world).flatMap(([id, gate]) => {
    if (gate.kind !== 'gate' || enabled[id]) return [];
    const box = boundsOf(gate.ring);
    const pieces = (floors.get(gate.map) ?? floorOf(gate.map)).flatMap((face) => {
      if (!boxesOverlap(box, boundsOf(face))) return [];
      const lifted = intersectPolygons(face, gate.ring).map((piece) => piece.map((corner) => onPlaneOf(face, corner)));
      return lifted.filter((piece) => piece.every(({ height }) => isOnFloorOf(gate, height, gate.height)));
    });
    const walkable = pieces.map((piece) => piece.map((corner) => toWorldPoint(corner, world.up)));
    const owner = walkable.length > 0 ? getClosestPoint(world, walkable[0][0], { map: gate.map })?.owner : undefined;
    if (owner === undefined) return [];
    let next = 0;
    const mesh = { vertices: walkable.flat(), polygons: walkable.map((piece) => piece.map(() => next++)) };
    const ground = 'mesh' in (recordsOf(world, RegionGeometries).get(owner) ?? {}) ? { mesh } : { walkable };
    return {
      id,
      settings: { ...ground, enabled: true, navigationLayers: navigationLayers[owner], travelCost: travelCost[owner] },
    };
  });
  for (const { id, settings } of changes) updateRegion(world, id, settings);
}

/** Lays the link of a one-way gate from its way in to its way out. */
function layLink(world: World, id: number, gate: Gate, entrances: readonly Entrance[]): void {
  if (!gate.oneWay) return;
  const { link, direction } = gate.oneWay;
  const facing = ({ out }: Entrance): number => out.x * direction.x + out.y * direction.y;
  const sorted = entrances.toSorted((a, b) => facing(a) - facing(b));
  const [first, last] = [sorted[0], sorted[sorted.length - 1]];
  const enabled = first !== undefined && !first.isBarred && last.isBarred === true;
  const { enterCost, navigationLayers } = world.components.NavRegion;
  enterCost[id] = last?.isBarred ? WRONG_WAY * gate.agentSpeed : 0;
  const ends = enabled && {
    startPosition: toWorldPoint(first.front, world.up),
    endPosition: toWorldPoint(first.exit ?? last.front, world.up),
  };
  updateLink(world, link, { ...ends, enabled, navigationLayers: navigationLayers[id] });
}

/** A few rays in place of the hundreds of a survey, since most changes of a map are only its prices. */
function isStillSound(world: World, gate: Gate): boolean {
  const isSound = ({ front, out, exit, depth }: Entrance): boolean =>
    exit !== undefined &&
    canWalk(world, gate, front, exit) &&
    Math.abs(layEntrance(world, gate, front, out).depth - depth) < gate.agentRadius;
  return gate.entrances.length > 1 && gate.entrances.every(isSound);
}

function survey(world: World, id: number, gate: Gate): readonly Entrance[] {
  if (isStillSound(world, gate)) return gate.entrances;
  const openings = findOpenings(world, gate).sort((a, b) => widthOf(b) - widthOf(a));
  const mouths = [...new Set(openings.map(({ mouth }) => mouth))].sort((a, b) => a - b);
  const entrances = mouths.flatMap((mouth) => {
    const own = openings
      .filter((opening) => opening.mouth === mouth)
      .map((opening) => entranceAt(world, gate, opening, openings));
    return mouths.length === 1 ? own : [own.find(({ exit }) => exit) ?? own[0]];
  });
  if (JSON.stringify(entrances) !== JSON.stringify(gate.entrances)) layLink(world, id, gate, entrances);
  return entrances;
}

/** How far behind the front a body waits that is too large to stand on it. */
export const standoffAt = ({ lead = Infinity }: Entrance, radius: number): number => Math.max(0, FRONT_RADII * radius - lead);

const mouthOf = ({ front, out, lead = 0 }: Entrance): GroundPoint => shifted(front, out, -lead);

/** The entrance that serves a point of the outline. */
export function nearestEntrance({ entrances }: Gate, point: Vector2): number {
  const gap = (index: number): number => distanceBetween(mouthOf(entrances[index]), point);
  return entrances.reduce((best, _, index) => (gap(index) < gap(best) ? index : best), 0);
}

/** Steers an agent up to a gate's mouth and along its axis. */
function aimThrough(world: World, id: number, gate: Gate, agent: number): void {
  const passengers = passengersOf(world);
  const { front, out, halfWidth = 0, lead = 0 } = gate.entrances[passengers.entrance[agent]];
  const radius = world.components.NavAgent.radius[agent];
  const [before, aside] = offsetsFrom(front, out, feetOf(world, agent));
  const room = hasLine(world, id) ? 0 : Math.max(0, halfWidth - radius);
  const lane = Math.max(-room, Math.min(room, aside));
  // One who would clip the jamb first gets onto the axis.
  const isInLine =
    Math.abs(aside) <= Math.max(halfWidth - radius, room + radius / 2) + Math.max(0, before + lead - 2 * radius) / 2;
  const along =
    isInLine || before < -lead
      ? Math.min(0, before - LOOKAHEAD_RADII * radius)
      : standoffAt(gate.entrances[passengers.entrance[agent]], radius);
  const aim = shifted(shifted(front, out, along), leftOf(out), lane);
  passengers.x[agent] = aim.x;
  passengers.y[agent] = aim.y;
}

/** Calls the first in line early enough to reach the outline just as the gate is ready. */
function callNext(world: World, id: number, gate: Gate, { queues, inside }: Users): number {
  const passengers = passengersOf(world);
  const lines = queues.filter((queue, index) => queue.length > 0 && !gate.entrances[index].isBarred);
  if (lines.length === 0) return 0;
  const line = lines.reduce((best, queue) => (passengers.dueAt[queue[0]] < passengers.dueAt[best[0]] ? queue : best));
  const entrance = passengers.entrance[line[0]];
  const mouth = mouthOf(gate.entrances[entrance]);
  const gap = (agent: number): number => distanceBetween(feetOf(world, agent), mouth);
  const next = line.reduce((best, agent) => (gap(agent) + 2 * gate.agentRadius < gap(best) ? agent : best));
  const isOncoming = inside.some((agent) => passengers.entrance[agent] !== entrance);
  if (isOncoming || world.time + gap(next) / world.components.NavAgent.maxSpeed[next] < readyAt(world, id)) return 0;
  line.unshift(...line.splice(line.indexOf(next), 1));
  return next;
}

function serve(world: World, id: number, gate: Gate, users: Users): number[] {
  const passengers = passengersOf(world);
  const { called } = columnsOf(world);
  for (const agent of users.inside) {
    const { front, out, exit, lead = 0 } = gate.entrances[passengers.entrance[agent]];
    const feet = feetOf(world, agent);
    const isBeyond = -offsetsFrom(front, out, feet)[0] > lead + gate.agentRadius / 2;
    if (!exit || passengers.destination[agent] === ENDS_INSIDE || (isBeyond && !isPointInRing(feet, gate.ring))) {
      release(world, agent, feet);
    } else aimThrough(world, id, gate, agent);
  }
  const isFree = !hasLine(world, id);
  called[id] = isFree ? 0 : callNext(world, id, gate, users);
  for (const [index, queue] of users.queues.entries()) {
    for (const agent of queue) {
      const isCalled = isFree ? !gate.entrances[index].isBarred : agent === called[id];
      passengers.phase[agent] = isCalled ? CALLED : QUEUED;
      if (isCalled) aimThrough(world, id, gate, agent);
    }
  }
  const isUsed = (index: number): boolean =>
    (users.queues[index].length > 0 && !gate.entrances[index].isBarred) ||
    users.inside.some((agent) => passengers.entrance[agent] === index);
  const used = [...gate.entrances.keys()].filter(isUsed);
  return used.length > 1 ? used : [];
}

export const gateService: Service<Gate> = {
  survey,
  serve,
  wait(world, id, { entrances }, { queues }, entrance, ahead) {
    if (entrances[entrance].isBarred) return WRONG_WAY;
    const others = queues.reduce(
      (sum, { length }, index) => sum + (index === entrance || entrances[index].isBarred ? 0 : length),
      0,
    );
    return Math.max(0, readyAt(world, id) - world.time) + (ahead + others) * columnsOf(world).meanServiceTime[id];
  },
  price(world, id, gate, waits) {
    const { NavLink, NavRegion } = world.components;
    const wait = Math.min(...waits);
    if (wait >= WRONG_WAY) return;
    if (gate.oneWay && NavLink.enabled[gate.oneWay.link]) setPrice(gate, NavLink.enterCost, gate.oneWay.link, wait);
    else setPrice(gate, NavRegion.enterCost, id, wait);
  },
};

/** Lets an agent in if it may enter at this point now. */
function admit(world: World, id: number, gate: Gate, agent: number, entry: GroundPoint): boolean {
  const { enteredAt, entrant, called, serviceTime, meanServiceTime } = columnsOf(world);
  const passengers = passengersOf(world);
  const phase = passengers.facility[agent] === id ? phaseOf(world, agent) : undefined;
  const entrance = nearestEntrance(gate, entry);
  if (gate.entrances[entrance]?.isBarred) return phase === PASSING;
  if (phase === PASSING || (entrant[id] === agent && world.time < enteredAt[id] + GRACE)) return true;
  const isKept = called[id] !== 0 && called[id] !== agent;
  if (world.time < readyAt(world, id) + (isKept ? GRACE : 0) - TIME_SLACK) return false;

  meanServiceTime[id] += MEAN_WEIGHT * (serviceTime[id] - meanServiceTime[id]);
  enteredAt[id] = world.time;
  entrant[id] = agent;
  const hasQueued = phase === QUEUED || phase === CALLED;
  if (hasQueued) passengers.phase[agent] = PASSING;
  raise(world, 'admitted', agent, { facility: id, waited: hasQueued ? Math.max(0, world.time - passengers.dueAt[agent]) : 0 });
  return true;
}

/** Stops each agent whose next move would take it into a gate that is not ready for it. Standing still never makes an overlap. */
export function guardGates(world: World, dt: number): void {
  const gates = facilitiesOf(world).flatMap(([id, gate]) => (gate.kind === 'gate' ? { id, gate, box: boundsOf(gate.ring) } : []));
  if (gates.length === 0) return;
  const { position, velocity } = world.ground;
  const { map, paused } = world.components.NavAgent;
  forEachEntity(world, world.stores.NavAgent, (agent) => {
    const x = position.x[agent];
    const y = position.y[agent];
    const reach = dt * (Math.abs(velocity.x[agent]) + Math.abs(velocity.y[agent]));
    for (let index = 0; index < gates.length && reach > 0; index++) {
      const { id, gate, box } = gates[index];
      if (x + reach < box.minX || x - reach > box.maxX || y + reach < box.minY || y - reach > box.maxY) continue;
      if (map[agent] !== gate.map || paused[agent]) continue;
      const from = feetOf(world, agent);
      const entry = entryInto(gate, from, { ...from, x: x + dt * velocity.x[agent], y: y + dt * velocity.y[agent] });
      if (!entry || admit(world, id, gate, agent, entry)) continue;
      velocity.x[agent] = velocity.y[agent] = 0;
      return;
    }
  });
}
