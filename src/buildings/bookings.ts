// Which facility an agent is to use. Its route names the first one on its way. Facilities side by side that lead to the same
// place are a bank, and within a bank the agent takes whichever gets it through soonest, whatever the route says.

import type { World } from '../components/world.ts';
import { recordsOf } from '../ecs/resource.ts';
import { type GroundPoint, readGroundPoint } from '../math/point.ts';
import { isPointInRing } from '../math/ring.ts';
import { distanceBetween } from '../navigation/mesh/ring.ts';
import { feetOf } from '../systems/navigation/routes.ts';
import type { NavPath } from '../world/navigation/index.ts';
import { escalatorService } from './escalators.ts';
import { type Booking, ENDS_INSIDE, type Facility, type Gate, Rides, type Service, type Users } from './facility.ts';
import { gateService, nearestEntrance } from './gates.ts';
import { liftService } from './lifts.ts';
import { canWalk, entryInto, isOnFloorOf } from './sight.ts';

/** A facility in this step. */
export interface Station {
  readonly id: number;
  readonly facility: Facility;
  readonly users: Users;
}

export type Stations = ReadonlyMap<number, Station>;

/** The entrances of a bank, and its exits, lie within this many seconds' walk of each other. */
const BANK_WALK = 15;
/** How much a second of walking counts beside a second of waiting that it does not lengthen. */
const WALK_WEIGHT = 0.25;

export function serviceOf({ kind }: Facility): Service {
  return (kind === 'gate' ? gateService : kind === 'lift' ? liftService : escalatorService) as Service;
}

/** A use of a facility on a path. */
export interface Use extends Booking {
  /** Along the path, up to the entrance. */
  readonly distance: number;
  /** What the path's cost holds for the wait. */
  readonly price: number;
}

/** Every use of a facility along a path, in order. The path must have metadata. */
export function* bookingsOn(
  world: World,
  facilities: Iterable<readonly [number, Facility]>,
  path: NavPath,
  map: number,
): Generator<Use> {
  const gates = [...facilities].filter(
    (entry): entry is [number, Gate] => entry[1].kind === 'gate' && entry[1].map === map && entry[1].entrances.length > 0,
  );
  const points = path.points.map((point) => readGroundPoint('point', point, world.up));
  const { types = [], owners = [] } = path;
  const { NavLink, NavRegion } = world.components;
  let distance = 0;
  for (let index = 1; index < points.length; index++) {
    const [from, to] = [points[index - 1], points[index]];
    const isLink = types[index] === 'link' && types[index - 1] === 'link' && owners[index] === owners[index - 1];
    const ride = isLink ? recordsOf(world, Rides).get(owners[index]) : undefined;
    if (ride)
      yield {
        facility: ride.facility,
        entrance: ride.from,
        destination: ride.to,
        distance,
        price: NavLink.enterCost[owners[index]],
      };
    const passages = (ride ? [] : gates).flatMap(([facility, gate]) => {
      const entry = entryInto(gate, from, to);
      if (!entry) return [];
      const end = points[points.length - 1];
      const destination = isPointInRing(end, gate.ring) && isOnFloorOf(gate, end.height, gate.height) ? ENDS_INSIDE : 0;
      const price = isLink ? NavLink.enterCost[owners[index]] : NavRegion.enterCost[facility];
      return {
        facility,
        entrance: nearestEntrance(gate, entry),
        destination,
        price,
        distance: distance + distanceBetween(from, entry),
      };
    });
    yield* passages.sort((a, b) => a.distance - b.distance);
    distance += distanceBetween(from, to);
  }
}

export function exitOf(facility: Facility, { entrance, destination }: Booking): GroundPoint | undefined {
  if (facility.kind === 'lift') return facility.entrances[destination].front;
  return destination === ENDS_INSIDE ? undefined : facility.entrances[entrance].exit;
}

/** Whether a straight walk leads from one point to another, and through no gate. */
export function isInSight(world: World, stations: Stations, site: Facility, from: GroundPoint, to: GroundPoint): boolean {
  if (!isOnFloorOf(site, from.height, to.height)) return false;
  for (const { facility } of stations.values()) if (facility.kind === 'gate' && entryInto(facility, from, to)) return false;
  return canWalk(world, site, from, to);
}

/** The ways through a bank that lie near enough to one that is booked, and lead to the same floor. */
export function nearbyBookings(stations: Stations, booking: Booking): Booking[] {
  const { facility: own } = stations.get(booking.facility) as Station;
  const [{ front }, exit] = [own.entrances[booking.entrance], exitOf(own, booking)];
  if (!exit || own.entrances[booking.entrance].isBarred) return [];
  const isNear = (a: GroundPoint, b: GroundPoint | undefined): boolean =>
    b !== undefined && isOnFloorOf(own, a.height, b.height) && distanceBetween(a, b) <= BANK_WALK * own.agentSpeed;
  return [...stations.values()].flatMap(({ id, facility }) => {
    if (facility.kind !== own.kind || facility.map !== own.map) return [];
    const destination = own.kind === 'lift' ? facility.entrances.findIndex((stop) => isNear(exit, stop.front)) : 0;
    return facility.entrances.flatMap((entrance, index) => {
      const other = { facility: id, entrance: index, destination };
      return destination >= 0 && !entrance.isBarred && isNear(front, entrance.front) && isNear(exit, exitOf(facility, other))
        ? other
        : [];
    });
  });
}

/** Whether a body gets through a gate. A route may lead it to a one-way gate that is too narrow, since a link has no width. */
export function fitsThrough(world: World, stations: Stations, agent: number, way: Booking): boolean {
  const { facility } = stations.get(way.facility) as Station;
  const exit = exitOf(facility, way);
  if (facility.kind !== 'gate' || !exit) return true;
  const { radius, navigationLayers } = world.components.NavAgent;
  return canWalk(world, facility, facility.entrances[way.entrance].front, exit, radius[agent], navigationLayers[agent]);
}

/** Whether an agent can use one of those in place of the one that it has booked. */
export function canSwitch(world: World, stations: Stations, agent: number, booking: Booking, other: Booking): boolean {
  const [own, facility] = [booking, other].map((way) => (stations.get(way.facility) as Station).facility);
  const { NavAgent, NavLink } = world.components;
  const [{ front }, exit] = [facility.entrances[other.entrance], exitOf(facility, other) as GroundPoint];
  const layers = NavAgent.navigationLayers[agent];
  if (facility.kind === 'gate') {
    if (!fitsThrough(world, stations, agent, other)) return false;
  } else {
    const link = facility.kind === 'lift' ? facility.links[other.entrance][0] : facility.link;
    if (!NavLink.enabled[link] || (NavLink.navigationLayers[link] & layers) === 0) return false;
  }
  return (
    isInSight(world, stations, own, feetOf(world, agent), front) &&
    isInSight(world, stations, own, exit, exitOf(own, booking) as GroundPoint)
  );
}

export const isSameWay = (a: Booking, b: Booking): boolean => a.facility === b.facility && a.entrance === b.entrance;

/** Seconds until an agent would get in, from the end of the line. */
export function waitAt(world: World, stations: Stations, { facility: id, entrance }: Booking, more = 0): number {
  const { facility, users } = stations.get(id) as Station;
  return serviceOf(facility).wait(world, id, facility, users, entrance, users.queues[entrance].length + more);
}

/** The best way through the bank for an agent that is in no line. Another than its own must gain `margin` seconds. */
export function chooseInBank(world: World, stations: Stations, agent: number, booking: Booking, margin: number): Booking {
  const feet = feetOf(world, agent);
  const speed = world.components.NavAgent.maxSpeed[agent];
  const exit = exitOf((stations.get(booking.facility) as Station).facility, booking) ?? feet;
  const timeBy = (way: Booking): number => {
    const { facility } = stations.get(way.facility) as Station;
    const walk = distanceBetween(feet, facility.entrances[way.entrance].front) / speed;
    const onward = distanceBetween(exit, exitOf(facility, way) ?? feet) / speed;
    return Math.max(walk, waitAt(world, stations, way)) + WALK_WEIGHT * (walk + onward);
  };
  const { facility: own } = stations.get(booking.facility) as Station;
  const isTooNarrow = own.kind === 'gate' && own.oneWay !== undefined && !fitsThrough(world, stations, agent, booking);
  const limit = isTooNarrow ? Infinity : timeBy(booking) - margin;
  const better = nearbyBookings(stations, booking)
    .map((way) => ({ way, time: timeBy(way) }))
    .filter(({ time }) => time < limit)
    .sort((a, b) => a.time - b.time);
  // With no gate to fit it, it waits as those do who come from the wrong side.
  const barred = isTooNarrow ? own.entrances.findIndex(({ isBarred }) => isBarred) : -1;
  const fallback = barred < 0 || own.entrances[booking.entrance].isBarred ? booking : { ...booking, entrance: barred };
  return better.find(({ way }) => canSwitch(world, stations, agent, booking, way))?.way ?? fallback;
}
