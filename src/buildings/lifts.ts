// A lift is a one-way link from each stop to each other, and one car under collective control: it keeps its direction while
// anybody is bound or waits farther on, and stops on the way for those who get off and, while it has room, for those who go its
// way.

import { addComponent } from 'bitecs';
import type { World } from '../components/world.ts';
import { checkRoom } from '../ecs/entity.ts';
import { recordsOf } from '../ecs/resource.ts';
import { checkInteger, checkMask, checkNonNegative, checkOptions, checkPositive, invalidArgument } from '../errors.ts';
import { type GroundPoint, type Point, readGroundPoint, toWorldPoint } from '../math/point.ts';
import type { Vector2 } from '../math/types.ts';
import { pointBetween } from '../navigation/mesh/face.ts';
import { distanceBetween } from '../navigation/mesh/ring.ts';
import { feetOf } from '../systems/navigation/routes.ts';
import { type ColumnsOf, getColumns } from '../world/extension/components.ts';
import { addLink } from '../world/maps/index.ts';
import { resolveMap } from '../world/maps/resolve-map.ts';
import { addNode } from '../world/tree/nodes.ts';
import {
  FACILITY_OPTIONS,
  Facilities,
  type FacilityOptions,
  type Lift,
  passengersOf,
  Rides,
  readSizes,
  type Service,
  setPrice,
  type Users,
} from './facility.ts';
import { alight, board, carry, isAtFront, isHeldUp, slopeLength } from './riding.ts';
import { directionTo, layEntrance, roomAlong } from './sight.ts';

/** What {@link addLift} takes. */
export interface LiftOptions extends FacilityOptions {
  /** The place on each floor where agents get on and off, in global coordinates. The car starts at the first. */
  stops: readonly Point[];
  /** The middle of the car as seen from above. Lines run away from it. Without one, riders stand round the stops. */
  car?: Point;
  /** How many it takes: 8 by default. */
  capacity?: number;
  /** Of the car: 1 by default. */
  speed?: number;
  /** Seconds that the doors take to open, and again to close: 2 by default. */
  doorTime?: number;
  /** Seconds that each takes to get on, and again to get off: 1 by default. */
  transferTime?: number;
  navigationLayers?: number;
}

/** The columns of a lift, for `getColumns`. All are read-only. */
export const LiftSchema = {
  name: 'NavLift',
  fields: {
    capacity: 'u16',
    speed: 'f64',
    doorTime: 'f64',
    transferTime: 'f64',
    /** Of the car's floor. */
    height: 'f64',
    /** 1 up, -1 down, 0 while it has nothing to do. */
    direction: 'i8',
    /** The stop that it is at or last passed. */
    stop: 'u16',
    /** 0 shut at a stop, 1 moving, 2 opening, 3 open, 4 letting one on, 5 letting one off, 6 closing. */
    phase: 'u8',
    /** Seconds spent in that phase. */
    elapsed: 'f64',
    /** Who is getting on or off. */
    mover: 'i32',
  },
} as const;

const SHUT = 0;
const MOVING = 1;
const OPENING = 2;
const OPEN = 3;
const LOADING = 4;
const UNLOADING = 5;
const CLOSING = 6;

/** A lift has a link for each pair of stops, each way. */
export const MOST_STOPS = 128;
export const MOST_RIDERS = 1000;
/** Seconds for which open doors wait for the next in line to come up. */
const DWELL = 3;
/** A line calls the car once its first is within this many radii of the stop, which reaches a line that stands aside. */
const CALLING_RADII = 2;
const ASIDE_RADII = 10;
/** The distance between places in the car, in radii. */
const PITCH_RADII = 2.2;

export function countLiftEntities(stops: number): number {
  return 1 + stops * (stops - 1);
}

const columnsOf = (world: World): ColumnsOf<typeof LiftSchema> => getColumns(world, LiftSchema);

function readStops(world: World, stops: readonly Point[]): GroundPoint[] {
  if (!Array.isArray(stops) || stops.length < 2 || stops.length > MOST_STOPS) {
    throw invalidArgument('stops', `a list of 2 to ${MOST_STOPS} points`, stops);
  }
  const places = Array.from(stops, (point, index) => readGroundPoint(`stops[${index}]`, point, world.up));
  if (new Set(places.map(({ height }) => height)).size === places.length) return places;
  throw invalidArgument('stops', 'points at different heights', stops);
}

/** Checks a lift's options, and gives a function that makes it. */
export function prepareLift(world: World, options: LiftOptions): () => number {
  const own = ['stops', 'car', 'capacity', 'speed', 'doorTime', 'transferTime', 'navigationLayers'];
  checkOptions('addLift', options, [...own, ...FACILITY_OPTIONS]);
  const given = readStops(world, options.stops);
  const stops = given.toSorted((a, b) => a.height - b.height);
  const car = options.car === undefined ? undefined : readGroundPoint('car', options.car, world.up);
  const capacity = checkInteger('capacity', options.capacity ?? 8, 1, MOST_RIDERS);
  const speed = checkPositive('speed', options.speed ?? 1);
  const doorTime = checkNonNegative('doorTime', options.doorTime ?? 2);
  const transferTime = checkNonNegative('transferTime', options.transferTime ?? 1);
  const navigationLayers = checkMask('navigationLayers', options.navigationLayers ?? 1);
  const site = { map: resolveMap(world, options.map), ...readSizes(options) };
  checkRoom(world, countLiftEntities(stops.length));

  return (): number => {
    const id = addNode(world);
    const columns = columnsOf(world);
    addComponent(world, id, columns);
    const values = { capacity, speed, doorTime, transferTime, height: given[0].height, stop: stops.indexOf(given[0]) };
    for (const [name, value] of Object.entries(values)) columns[name as keyof typeof values][id] = value;
    const linkBetween = (from: number, to: number): number => {
      const [start, end] = [stops[from], stops[to]];
      const link = addLink(world, {
        startPosition: toWorldPoint(start, world.up),
        endPosition: toWorldPoint(end, world.up),
        bidirectional: false,
        travelCost: (Math.abs(end.height - start.height) * site.agentSpeed) / speed / slopeLength(start, end),
        enterCost: (Math.abs(start.height - given[0].height) / speed + 3 * doorTime + 2 * transferTime) * site.agentSpeed,
        navigationLayers,
        map: site.map,
        parent: id,
      });
      recordsOf(world, Rides).set(link, { facility: id, from, to });
      return link;
    };
    const links = stops.map((_, from) => stops.flatMap((_stop, to) => (to === from ? [] : linkBetween(from, to))));
    const entrances = stops.map((front) => ({ front, out: { x: 1, y: 0 }, depth: 0 }));
    recordsOf(world, Facilities).set(id, { kind: 'lift', ...site, entrances, links, car: car && { x: car.x, y: car.y } });
    return id;
  };
}

/** A lift and its users in one step. */
interface Car {
  readonly world: World;
  readonly id: number;
  readonly lift: Lift;
  readonly users: Users;
  readonly columns: ColumnsOf<typeof LiftSchema>;
}

function enter({ columns, id }: Car, phase: number, mover = 0): void {
  columns.phase[id] = phase;
  columns.mover[id] = mover;
  columns.elapsed[id] = 0;
}

function leaverAt({ world, users }: Car, stop: number): number | undefined {
  return users.inside.find((agent) => passengersOf(world).destination[agent] === stop);
}

/** The way that the first in line at a stop wants to go, or 0 if nobody calls there or the car is full. */
function callAt({ world, id, lift, users, columns }: Car, stop: number): number {
  const [first] = users.queues[stop];
  if (first === undefined || users.inside.length >= columns.capacity[id]) return 0;
  const radius = Math.max(lift.agentRadius, world.components.NavAgent.radius[first]);
  const reach = (users.inside.length > 0 ? ASIDE_RADII : CALLING_RADII) * radius;
  const isThere = distanceBetween(feetOf(world, first), lift.entrances[stop].front) <= reach;
  return isThere || passengersOf(world).dueAt[first] < world.time ? Math.sign(passengersOf(world).destination[first] - stop) : 0;
}

function hasWorkBeyond(car: Car, stop: number, direction: number): boolean {
  for (let next = stop + direction; direction !== 0 && next >= 0 && next < car.lift.entrances.length; next += direction) {
    if (leaverAt(car, next) !== undefined || callAt(car, next) !== 0) return true;
  }
  return false;
}

/** Whether the car takes on those who wait at its stop: they go its way, or it has nothing to do farther on. */
function takesOn(car: Car, stop: number): boolean {
  const [call, direction] = [callAt(car, stop), car.columns.direction[car.id]];
  return call !== 0 && (call === direction || !hasWorkBeyond(car, stop, direction));
}

/** With its doors shut at a stop, the car opens them, goes on, turns back or rests. */
function dispatch(car: Car, mayOpen: boolean): void {
  const { columns, id } = car;
  const stop = columns.stop[id];
  const way = [columns.direction[id], -1, 1].find((direction) => hasWorkBeyond(car, stop, direction)) ?? 0;
  if (leaverAt(car, stop) !== undefined || ((mayOpen || way === 0) && takesOn(car, stop))) enter(car, OPENING);
  else {
    columns.direction[id] = way;
    enter(car, way === 0 ? SHUT : MOVING);
  }
}

/** With its doors open, the car lets the next off or on, or closes them. Says whether it waits for somebody instead. */
function exchange(car: Car): boolean {
  const { world, id, lift, users, columns } = car;
  const { progress, fromX, fromY, x, y, destination } = passengersOf(world);
  const stop = columns.stop[id];
  const leaver = leaverAt(car, stop);
  const [next] = users.queues[stop];
  if (leaver !== undefined) {
    [fromX[leaver], fromY[leaver]] = [x[leaver], y[leaver]];
    enter(car, UNLOADING, leaver);
  } else if (!takesOn(car, stop) || columns.elapsed[id] > DWELL) enter(car, CLOSING);
  else if (!isAtFront(world, lift, stop, next)) return true;
  else {
    let place = 0;
    while (users.inside.some((agent) => progress[agent] === place)) place++;
    board(world, id, next);
    progress[next] = place;
    columns.direction[id] = Math.sign(destination[next] - stop);
    users.inside.push(users.queues[stop].shift() as number);
    enter(car, LOADING, next);
  }
  return false;
}

/** Runs the car for up to `dt` seconds, or to the end of its phase. Gives the seconds that are left. */
function runPhase(car: Car, dt: number): number {
  const { world, id, lift, users, columns } = car;
  const phase = columns.phase[id];
  if (phase === SHUT) {
    dispatch(car, true);
    return columns.phase[id] === SHUT ? 0 : dt;
  }
  if (phase === OPEN) {
    if (!exchange(car)) return dt;
    columns.elapsed[id] += dt;
    return 0;
  }
  const here = lift.entrances[columns.stop[id]].front;
  const rise = phase === MOVING ? lift.entrances[columns.stop[id] + columns.direction[id]].front.height - here.height : 0;
  const isDoors = phase === OPENING || phase === CLOSING;
  const duration = rise ? Math.abs(rise) / columns.speed[id] : isDoors ? columns.doorTime[id] : columns.transferTime[id];
  const left = columns.elapsed[id] + dt - duration;
  const mover = users.inside.indexOf(columns.mover[id]);
  if (phase === UNLOADING && mover >= 0 && isHeldUp(world, columns.mover[id], here, dt) && left > -duration / 2) return 0;
  columns.elapsed[id] += dt;
  if (rise) columns.height[id] = here.height + rise * Math.min(1, columns.elapsed[id] / duration);
  if (left < 0) return 0;

  if (rise) columns.stop[id] += columns.direction[id];
  if (phase === UNLOADING && mover >= 0) alight(world, id, users.inside.splice(mover, 1)[0], here);
  if (rise || phase === CLOSING) dispatch(car, phase === MOVING);
  else enter(car, OPEN);
  return Math.min(dt, left);
}

function placeRiders({ world, id, lift, users, columns }: Car, dt: number): void {
  const { progress, fromX, fromY } = passengersOf(world);
  const { front } = lift.entrances[columns.stop[id]];
  const height = columns.height[id];
  const across = Math.ceil(Math.sqrt(columns.capacity[id]));
  const offset = (index: number): number => (index - (across - 1) / 2) * PITCH_RADII * lift.agentRadius;
  const share = Math.min(1, columns.elapsed[id] / columns.transferTime[id] || 0);
  for (const agent of users.inside) {
    const { x, y } = lift.car ?? front;
    const place = { x: x + offset(progress[agent] % across), y: y + offset(Math.floor(progress[agent] / across)), height };
    const start = { x: fromX[agent], y: fromY[agent], height };
    const end = columns.phase[id] === UNLOADING ? front : place;
    carry(world, agent, agent === columns.mover[id] ? pointBetween(start, end, share) : place, dt);
  }
}

/** Seconds for a full car to go to both ends and back. */
function roundTrip(world: World, id: number, { entrances }: Lift): number {
  const { capacity, speed, doorTime, transferTime } = columnsOf(world);
  const span = entrances[entrances.length - 1].front.height - entrances[0].front.height;
  return (2 * span) / speed[id] + 4 * doorTime[id] + 2 * capacity[id] * transferTime[id];
}

const AXES: readonly Vector2[] = [
  { x: 1, y: 0 },
  { x: 0, y: 1 },
  { x: -1, y: 0 },
  { x: 0, y: -1 },
];

export const liftService: Service<Lift> = {
  survey(world, _id, lift) {
    return lift.entrances.map(({ front }) => {
      const room = (direction: Vector2): number => roomAlong(world, lift, front, direction);
      const roomiest = (): Vector2 => AXES.reduce((best, axis) => (room(axis) > room(best) ? axis : best));
      return layEntrance(
        world,
        lift,
        front,
        lift.car && distanceBetween(lift.car, front) > 0 ? directionTo(lift.car, front) : roomiest(),
      );
    });
  },
  serve(world, id, lift, users, dt) {
    const car = { world, id, lift, users, columns: columnsOf(world) };
    for (let left = dt; left > 0; ) left = runPhase(car, left);
    placeRiders(car, dt);
    return users.inside.map((agent) => passengersOf(world).destination[agent]);
  },
  wait(world, id, lift, { queues, inside }, stop, ahead) {
    const { capacity, speed, height, phase, doorTime, transferTime } = columnsOf(world);
    const elsewhere = queues.reduce((sum, { length }, index) => sum + (index === stop ? 0 : length), 0);
    const trip = roundTrip(world, id, lift);
    const approach = Math.abs(height[id] - lift.entrances[stop].front.height) / speed[id];
    const isBusy = phase[id] !== SHUT && (elsewhere > 0 || (inside.length > 0 && approach > 0));
    const before = ahead + elsewhere;
    const loading = ((before % capacity[id]) + 2) * transferTime[id] + 3 * doorTime[id];
    return Math.max(approach, isBusy ? trip / 2 : 0) + Math.floor(before / capacity[id]) * trip + loading;
  },
  price(world, _id, lift, waits) {
    for (const [stop, links] of lift.links.entries()) {
      for (const link of links) setPrice(lift, world.components.NavLink.enterCost, link, waits[stop]);
    }
  },
};
