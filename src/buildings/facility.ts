// Gates, escalators and lifts are facilities: things that agents queue for. Routes know a facility only as a region or as links,
// priced by the wait. An agent whose route leads through one is its passenger, and keeps its own goal all along: the facility
// only takes over its steering, from the end of the queue to the far side, and then has it plan afresh.
import { addComponent, removeComponent } from 'bitecs';
import type { World } from '../components/world.ts';
import { type Records, recordsOf } from '../ecs/resource.ts';
import { checkPositive } from '../errors.ts';
import { type GroundPoint, toWorldPoint } from '../math/point.ts';
import type { Vector2 } from '../math/types.ts';
import { type ColumnsOf, getColumns, getPresence } from '../world/extension/components.ts';
import { teleport } from '../world/motion.ts';

/** A place at which agents queue for a facility. */
export interface Entrance {
  /** Where the first in line stands. */
  readonly front: GroundPoint;
  /** The unit vector along which the line runs from there, and how far it can before it meets a wall. */
  readonly out: Vector2;
  readonly depth: number;
  /** Where those who go in here come out, if that is one place. */
  readonly exit?: GroundPoint;
  /** At a gate: from the front to the outline. */
  readonly lead?: number;
  /** How far a gate is open to either side of the line. */
  readonly halfWidth?: number;
  /** The wrong side of a one-way gate. */
  readonly isBarred?: boolean;
}

/** What all facilities take. */
export interface FacilityOptions {
  /** The default map if not given. */
  map?: number;
  /** The size of those who use it, by which its queues are laid out. 0.25 by default. */
  agentRadius?: number;
  /** Their usual speed, which turns a wait into the cost of a route. 1.4 by default. */
  agentSpeed?: number;
}

export const FACILITY_OPTIONS = ['map', 'agentRadius', 'agentSpeed'];

export interface FacilityBase extends Required<FacilityOptions> {
  readonly entrances: readonly Entrance[];
}

export interface Gate extends FacilityBase {
  readonly kind: 'gate';
  readonly ring: readonly Vector2[];
  readonly height: number;
  /** The way that a one-way gate is passed, and the link by which routes know that. */
  readonly oneWay?: { readonly direction: Vector2; readonly link: number };
}

export interface Escalator extends FacilityBase {
  readonly kind: 'escalator';
  readonly link: number;
  readonly beltSpeed: number;
  readonly spacing: number;
  /** The ends of each lane. */
  readonly lanes: readonly (readonly [from: GroundPoint, to: GroundPoint])[];
}

export interface Lift extends FacilityBase {
  readonly kind: 'lift';
  readonly car?: Vector2;
  /** For each stop, the links to the others. */
  readonly links: readonly (readonly number[])[];
}

export type Facility = Gate | Escalator | Lift;

export const Facilities: Records<Facility> = { name: 'facilities', role: 'state' };

/** What a link of an escalator or a lift stands for: a ride from an entrance, to a stop. */
export const Rides: Records<{ readonly facility: number; readonly from: number; readonly to: number }> = {
  name: 'facilityRides',
  role: 'state',
};

/** The phases of a passenger. */
export const BOUND = 0;
export const QUEUED = 1;
/** First in line at a gate. */
export const CALLED = 2;
/** On its way into a gate. */
export const PASSING = 3;
/** On an escalator or in a lift. */
export const RIDING = 4;

export const PassengerSchema = {
  name: 'NavPassenger',
  fields: {
    facility: 'i32',
    generation: 'u32',
    entrance: 'u16',
    /** The stop of a lift that it is bound for. */
    destination: 'u16',
    phase: 'u8',
    /** Its place in the line. */
    ticket: 'f64',
    /** When it would have been at the front, had it been alone. */
    dueAt: 'f64',
    /** When it may next look for another route. */
    reviewAt: 'f64',
    /** What its route cost from the entrance on, without the wait. */
    onward: 'f64',
    /** Queued: the point that it heads for. Riding: where it was last put. */
    x: 'f64',
    y: 'f64',
    /** Queued: its target on joining. Riding: where its present move began. */
    fromX: 'f64',
    fromY: 'f64',
    /** On an escalator, the distance along its lane. In a lift, its place in the car. */
    progress: 'f64',
    /** Seconds for which somebody has stood where it is to get off. */
    heldFor: 'f32',
    /** Its own `pathDesiredDistance`, which is 0 meanwhile so that it does not take the facility's link by itself. */
    linkReach: 'f32',
  },
} as const;

export type Passengers = ColumnsOf<typeof PassengerSchema>;

/** The agents of one facility in this step. */
export interface Users {
  /** By entrance, first in line first. */
  readonly queues: number[][];
  /** By entrance: how many are on their way to it. */
  readonly coming: number[];
  /** Those who pass or ride. */
  readonly inside: number[];
}

/** What differs between the kinds of facility. */
export interface Service<Kind extends Facility = Facility> {
  /** Works the entrances out from the map as it is now. */
  survey(world: World, id: number, facility: Kind): readonly Entrance[];
  /** Seconds until one who has `ahead` others before them at an entrance gets in, with a lift's doors and transfers. */
  wait(world: World, id: number, facility: Kind, users: Users, entrance: number, ahead: number): number;
  /** Tells the routes what a newcomer would wait, by entrance. */
  price(world: World, id: number, facility: Kind, waits: readonly number[]): void;
  /** Lets agents in and moves them. Gives the entrances whose lines should stand aside for those who come out. */
  serve(world: World, id: number, facility: Kind, users: Users, dt: number): number[];
}

/** Points within this many radii of each other in height are on one floor: half an agent's default height. */
export const FLOOR_RADII = 3.5;

export function readSizes({ agentRadius = 0.25, agentSpeed = 1.4 }: FacilityOptions): {
  agentRadius: number;
  agentSpeed: number;
} {
  return { agentRadius: checkPositive('agentRadius', agentRadius), agentSpeed: checkPositive('agentSpeed', agentSpeed) };
}

/** In order of id, which a snapshot keeps. */
export function facilitiesOf(world: World): [number, Facility][] {
  return [...recordsOf(world, Facilities)].sort(([a], [b]) => a - b);
}

export function passengersOf(world: World): Passengers {
  return getColumns(world, PassengerSchema);
}

/** The phase of a passenger, or undefined for any other agent. */
export function phaseOf(world: World, agent: number): number | undefined {
  const store = world.ecs.stores.get(PassengerSchema.name);
  return store?.present[agent] ? store.columns.phase[agent] : undefined;
}

export function forEachPassenger(world: World, visit: (agent: number) => void): void {
  if (!world.ecs.stores.get(PassengerSchema.name)?.count) return;
  const present = getPresence(world, passengersOf(world));
  for (let agent = present.indexOf(1); agent >= 0; agent = present.indexOf(1, agent + 1)) visit(agent);
}

/** A facility on a route, and the way through it. */
export interface Booking {
  readonly facility: number;
  readonly entrance: number;
  readonly destination: number;
}

/** The `destination` of one whose route ends inside a gate. */
export const ENDS_INSIDE = 0xffff;

export function book(world: World, agent: number, { facility, entrance, destination }: Booking): void {
  const passengers = passengersOf(world);
  if (phaseOf(world, agent) === undefined) addComponent(world, agent, passengers);
  passengers.facility[agent] = facility;
  passengers.generation[agent] = world.ecs.generation[facility];
  passengers.entrance[agent] = entrance;
  passengers.destination[agent] = destination;
}

/** Gives an agent its steering back. With a place, it is put there and plans afresh. */
export function release(world: World, agent: number, feet?: GroundPoint): void {
  const passengers = passengersOf(world);
  const { paused, pathDesiredDistance, pathHeightOffset } = world.components.NavAgent;
  if (passengers.phase[agent] === RIDING) paused[agent] = 0;
  if (passengers.phase[agent] !== BOUND) pathDesiredDistance[agent] = passengers.linkReach[agent];
  removeComponent(world, agent, passengers);
  if (feet) teleport(world, agent, toWorldPoint({ ...feet, height: feet.height + pathHeightOffset[agent] }, world.up));
}

/** Hysteresis: a price stays while it is within this share of the right one, as every change makes routes be reviewed. */
const PRICE_SLACK = 0.25;
/** And while it is within this many seconds. */
const LEAST_PRICE_CHANGE = 2;

export function setPrice({ agentSpeed }: Facility, enterCost: Float64Array, entity: number, seconds: number): void {
  const old = enterCost[entity] / agentSpeed;
  const isNear = Math.abs(seconds - old) <= Math.max(LEAST_PRICE_CHANGE, PRICE_SLACK * Math.min(old, seconds));
  if (!isNear || seconds === 0) enterCost[entity] = seconds * agentSpeed;
}
