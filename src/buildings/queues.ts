// The life of a passenger: it is bound for the first facility on its route, joins a line when it comes near the end of one, moves
// up from place to place, and is handed to the facility at the front. Only the last in a line thinks again, so that a line which
// has become too long sheds people one by one, and the crowd does not oscillate between lines.

import { AgentStatus } from '../components/nav-agent.ts';
import type { World } from '../components/world.ts';
import { forEachEntity } from '../ecs/entity.ts';
import { PendingEvents } from '../ecs/event-queue.ts';
import { type Resource, recordsOf, use } from '../ecs/resource.ts';
import { distanceBetween } from '../navigation/mesh/ring.ts';
import { isUnderWay } from '../systems/navigation/agent-state.ts';
import { feetOf } from '../systems/navigation/routes.ts';
import { teleport } from '../world/motion.ts';
import { finishLink, getCurrentNavigationPath } from '../world/navigation/index.ts';
import {
  bookingsOn,
  canSwitch,
  chooseInBank,
  fitsThrough,
  isInSight,
  isSameWay,
  nearbyBookings,
  type Station,
  type Stations,
  serviceOf,
  type Use,
  waitAt,
} from './bookings.ts';
import {
  BOUND,
  type Booking,
  book,
  CALLED,
  type Entrance,
  Facilities,
  type Facility,
  facilitiesOf,
  forEachPassenger,
  type Gate,
  PASSING,
  passengersOf,
  phaseOf,
  QUEUED,
  RIDING,
  Rides,
  release,
} from './facility.ts';
import { fitGates } from './gates.ts';
import { CRAWL, GAP_RADII, layLine, untangle } from './lines.ts';
import { isOnFloorOf } from './sight.ts';

/** An agent joins a line when it is within this many seconds' walk of its end. */
const JOINING_WALK = 3;
/** An agent this many radii from its place in a line stands still. */
const REST_RADII = 0.25;
/** Seconds between two chances for the last in a line to leave it. */
const REVIEW_INTERVAL = 0.25;
/** Seconds between two updates of the waits that routes pay. */
const PRICE_INTERVAL = 2;
/** Seconds between two checks of an agent's route for facilities. */
const ROUTE_INTERVAL = 2;
/** Seconds between two checks that an agent in a line can still see its front. */
const SIGHT_INTERVAL = 1;
/** Seconds that the last in a line must gain to leave it. */
const LOYALTY = 3;

/** For each facility, the version of its map when its entrances were laid out. */
const Surveys: Resource<Map<number, string>> = { name: 'facilitySurveys', role: 'state', create: () => new Map() };

const isDue = ({ time }: World, interval: number, dt: number, offset = 0): boolean =>
  Math.floor(time / interval + offset) !== Math.floor((time - dt) / interval + offset);

/** Lays out the entrances of the facilities that are new, or whose map has changed. */
export function surveyFacilities(world: World): void {
  const facilities = recordsOf(world, Facilities);
  if (facilities.size === 0) return;
  const surveys = use(world, Surveys);
  const versionOf = (id: number, map: number): string =>
    `${world.ecs.generation[id]} ${world.components.NavMap.iterationId[map]}`;
  for (const id of surveys.keys()) if (!facilities.has(id)) surveys.delete(id);
  const stale = facilitiesOf(world).filter(([id, { map }]) => surveys.get(id) !== versionOf(id, map));
  if (stale.length > 0) fitGates(world);
  for (const [id, facility] of stale) {
    const entrances = serviceOf(facility).survey(world, id, facility);
    surveys.set(id, versionOf(id, facility.map));
    facilities.set(id, { ...facility, entrances });
    if (entrances.length === facility.entrances.length) continue;
    forEachPassenger(world, (agent) => {
      if (passengersOf(world).facility[agent] === id) release(world, agent, feetOf(world, agent));
    });
  }
}

function bookingOf(world: World, agent: number): Booking {
  const { facility, entrance, destination } = passengersOf(world);
  return { facility: facility[agent], entrance: entrance[agent], destination: destination[agent] };
}

function entranceOf(stations: Stations, { facility, entrance }: Booking): Entrance {
  return (stations.get(facility) as Station).facility.entrances[entrance];
}

/** The cost of an agent's route, and the first facility on it. */
function routeOf(world: World, stations: Stations, agent: number): { cost: number; length: number; next?: Use } {
  const path = getCurrentNavigationPath(world, agent, { metadata: true });
  const { map, pathHeightOffset } = world.components.NavAgent;
  if (pathHeightOffset[agent] !== 0) for (const point of path.points) point[world.up] -= pathHeightOffset[agent];
  const facilities = Array.from(stations.values(), ({ id, facility }) => [id, facility] as const);
  const [next] = bookingsOn(world, facilities, path, map[agent]);
  return { cost: path.cost, length: path.length, next };
}

/** Books the first facility on an agent's route, or none. */
function followRoute(world: World, stations: Stations, agent: number): void {
  const { cost, length, next } = routeOf(world, stations, agent);
  if (next) {
    book(world, agent, next);
    passengersOf(world).onward[agent] = Math.max(cost - next.price, length) - next.distance;
  } else if (phaseOf(world, agent) === BOUND) release(world, agent);
}

function positionOf({ components: { Transform } }: World, agent: number): number[] {
  return [Transform.x[agent], Transform.y[agent], Transform.z[agent]];
}

/** Whether a passenger has been given something else to do, or its facility has gone. */
function hasDroppedOut(world: World, stations: Stations, agent: number): boolean {
  const passengers = passengersOf(world);
  const { position, target } = world.ground;
  const [id, phase] = [passengers.facility[agent], passengers.phase[agent]];
  if (!stations.has(id) || world.ecs.generation[id] !== passengers.generation[agent]) return true;
  if (phase === RIDING) return position.x[agent] !== passengers.x[agent] || position.y[agent] !== passengers.y[agent];
  const { status, paused } = world.components.NavAgent;
  const hasGoal = isUnderWay(world, agent) || status[agent] === AgentStatus.planning || status[agent] === AgentStatus.onLink;
  if (!hasGoal || (paused[agent] && phase !== BOUND)) return true;
  if (phase === BOUND || phase === PASSING) return false;
  const hasNewTarget = target.x[agent] !== passengers.fromX[agent] || target.y[agent] !== passengers.fromY[agent];
  if (!hasNewTarget || !isUnderWay(world, agent)) return false;
  [passengers.fromX[agent], passengers.fromY[agent]] = [target.x[agent], target.y[agent]];
  return !leadsThroughBank(world, stations, agent, routeOf(world, stations, agent).next);
}

function leadsThroughBank(world: World, stations: Stations, agent: number, route: Booking | undefined): boolean {
  const own = bookingOf(world, agent);
  if (!route || isSameWay(route, own)) return route?.destination === own.destination;
  const isOwn = (way: Booking): boolean => isSameWay(way, own) && way.destination === own.destination;
  return nearbyBookings(stations, route).some(isOwn) && canSwitch(world, stations, agent, route, own);
}

/** Sorts the passengers to their facilities. */
function gatherUsers(world: World): Stations {
  const stations = new Map<number, Station>();
  for (const [id, facility] of facilitiesOf(world)) {
    const users = { queues: facility.entrances.map((): number[] => []), coming: facility.entrances.map(() => 0), inside: [] };
    stations.set(id, { id, facility, users });
  }
  forEachPassenger(world, (agent) => {
    const { facility, entrance, phase } = passengersOf(world);
    if (!world.stores.NavAgent.present[agent] || hasDroppedOut(world, stations, agent)) {
      release(world, agent, phase[agent] === RIDING ? feetOf(world, agent) : undefined);
      return;
    }
    const { users } = stations.get(facility[agent]) as Station;
    if (phase[agent] === BOUND) users.coming[entrance[agent]]++;
    else (phase[agent] <= CALLED ? users.queues[entrance[agent]] : users.inside).push(agent);
  });
  for (const { users } of stations.values()) {
    for (const queue of users.queues)
      queue.sort((a, b) => passengersOf(world).ticket[a] - passengersOf(world).ticket[b] || a - b);
  }
  return stations;
}

function lineUp(world: World, stations: Stations, agent: number, booking: Booking): void {
  book(world, agent, booking);
  (stations.get(booking.facility) as Station).users.queues[booking.entrance].push(agent);
}

function join(world: World, stations: Stations, agent: number): void {
  const passengers = passengersOf(world);
  const { maxSpeed, pathDesiredDistance } = world.components.NavAgent;
  const booking = chooseInBank(world, stations, agent, bookingOf(world, agent), 0);
  lineUp(world, stations, agent, booking);
  const { front, lead = 0 } = entranceOf(stations, booking);
  const walk = (distanceBetween(feetOf(world, agent), front) + lead) / maxSpeed[agent];
  passengers.phase[agent] = QUEUED;
  passengers.dueAt[agent] = world.time + walk;
  passengers.fromX[agent] = world.ground.target.x[agent];
  passengers.fromY[agent] = world.ground.target.y[agent];
  passengers.linkReach[agent] = pathDesiredDistance[agent];
  pathDesiredDistance[agent] = 0;
}

/** Takes an agent back off a facility's link, which it has reached before it joined the line. */
function turnBack(world: World, stations: Stations, agent: number, link: number): void {
  const phase = phaseOf(world, agent) ?? BOUND;
  const ride = recordsOf(world, Rides).get(link);
  const gate = [...stations.values()].find(({ facility }) => facility.kind === 'gate' && facility.oneWay?.link === link);
  if ((!ride && !gate) || world.components.NavAgent.status[agent] !== AgentStatus.onLink) return;
  const place = positionOf(world, agent);
  finishLink(world, agent);
  teleport(world, agent, place);
  if (phase !== BOUND) return;
  const entrance = ride?.from ?? gate?.facility.entrances.findIndex(({ isBarred }) => !isBarred) ?? 0;
  book(world, agent, { facility: ride?.facility ?? gate?.id ?? 0, entrance, destination: ride?.to ?? 0 });
  join(world, stations, agent);
}

/**
 * Keeps the bookings up with the routes: at once for those who report a new one, and in turn for those near a gate, who would
 * otherwise stand before it unknown.
 */
function followRoutes(world: World, stations: Stations, dt: number): void {
  const log = use(world, PendingEvents);
  const isFree = (agent: number): boolean => (phaseOf(world, agent) ?? BOUND) === BOUND && isUnderWay(world, agent);
  for (let index = 0, count = log.types.length; index < count; index++) {
    const agent = log.entities[index];
    if (log.generations[index] !== world.ecs.generation[agent]) continue;
    if (log.types[index] === 'linkReached') turnBack(world, stations, agent, (log.details[index] as { owner: number }).owner);
    else if (log.types[index] === 'pathChanged' && isFree(agent)) followRoute(world, stations, agent);
  }
  const gates = [...stations.values()].flatMap(({ facility }) => (facility.kind === 'gate' ? facility : []));
  if (gates.length === 0) return;
  forEachEntity(world, world.stores.NavAgent, (agent) => {
    if (!isDue(world, ROUTE_INTERVAL, dt, (agent % 64) / 64) || !isFree(agent)) return;
    const feet = feetOf(world, agent);
    const isNear = (gate: Gate): boolean =>
      isOnFloorOf(gate, feet.height, gate.height) &&
      gate.entrances.some(
        ({ front, halfWidth = 0 }) => distanceBetween(feet, front) < halfWidth + JOINING_WALK * gate.agentSpeed,
      );
    if (gates.some(isNear)) followRoute(world, stations, agent);
  });
}

/** Adds to each line those who are near its end and can see its front, the nearest first. */
function joinLines(world: World, stations: Stations, dt: number): void {
  const { maxSpeed, paused } = world.components.NavAgent;
  const near: { agent: number; distance: number }[] = [];
  const isNearEnd = (agent: number, distance: number): boolean => {
    const booking = bookingOf(world, agent);
    const { facility, users } = stations.get(booking.facility) as Station;
    const length = users.queues[booking.entrance].length * (2 + GAP_RADII) * facility.agentRadius;
    return distance <= length + Math.max(JOINING_WALK, 4 * dt) * maxSpeed[agent] && maxSpeed[agent] > 0;
  };
  const canSeeFront = (agent: number): boolean => {
    const booking = bookingOf(world, agent);
    const { facility } = stations.get(booking.facility) as Station;
    return isInSight(world, stations, facility, feetOf(world, agent), entranceOf(stations, booking).front);
  };
  forEachPassenger(world, (agent) => {
    if (phaseOf(world, agent) !== BOUND || !isUnderWay(world, agent) || paused[agent]) return;
    const distance = distanceBetween(feetOf(world, agent), entranceOf(stations, bookingOf(world, agent)).front);
    const isLooking = distance < maxSpeed[agent] || isDue(world, REVIEW_INTERVAL, dt);
    if (isLooking && isNearEnd(agent, distance) && canSeeFront(agent)) near.push({ agent, distance });
  });
  for (const { agent } of near.sort((a, b) => a.distance - b.distance)) {
    const booked = bookingOf(world, agent);
    followRoute(world, stations, agent);
    if (phaseOf(world, agent) === BOUND && isSameWay(booked, bookingOf(world, agent))) join(world, stations, agent);
  }
}

/** Whether one at the end of a line does better by a fresh route, counting those who are on their way to where that leads. */
function gainsByLeaving(world: World, stations: Stations, agent: number): boolean {
  const own = bookingOf(world, agent);
  const { reviewAt } = passengersOf(world);
  if (world.time < reviewAt[agent] || !isUnderWay(world, agent) || waitAt(world, stations, own) <= LOYALTY) return false;
  reviewAt[agent] = world.time + PRICE_INTERVAL;
  teleport(world, agent, positionOf(world, agent));
  const { cost, next } = routeOf(world, stations, agent);
  if (leadsThroughBank(world, stations, agent, next)) return false;
  const { facility } = stations.get(own.facility) as Station;
  const { front, isBarred } = facility.entrances[own.entrance];
  if (isBarred) return !next || (!entranceOf(stations, next).isBarred && fitsThrough(world, stations, agent, next));
  const walk = distanceBetween(feetOf(world, agent), front);
  const staying = Math.max(walk, waitAt(world, stations, own) * facility.agentSpeed) + passengersOf(world).onward[agent];
  const going = next ? cost - next.price + foreseenWait(world, stations, next) * facility.agentSpeed : cost;
  return going + LOYALTY * facility.agentSpeed < staying;
}

function foreseenWait(world: World, stations: Stations, way: Booking): number {
  const bank = [way, ...nearbyBookings(stations, way).filter((other) => !isSameWay(other, way))];
  const coming = bank.reduce(
    (sum, { facility, entrance }) => sum + (stations.get(facility) as Station).users.coming[entrance],
    0,
  );
  return waitAt(world, stations, way, coming / bank.length);
}

/** Lets those go who have been pushed out of sight of the front, or who wait at the wrong side of a gate and now have a way. */
function dismissStrays(world: World, stations: Stations, facility: Facility, index: number, queue: number[], dt: number): void {
  const { front, isBarred } = facility.entrances[index];
  for (let place = queue.length - 1; place >= 0; place--) {
    const agent = queue[place];
    if (!isDue(world, SIGHT_INTERVAL, dt, (agent % 16) / 16) || !isUnderWay(world, agent)) continue;
    const feet = feetOf(world, agent);
    const { x, y } = passengersOf(world);
    if (!isBarred && distanceBetween(feet, { x: x[agent], y: y[agent] }) < facility.agentRadius) continue;
    if (isBarred ? !gainsByLeaving(world, stations, agent) : isInSight(world, stations, facility, feet, front)) continue;
    queue.splice(place, 1);
    release(world, agent, feet);
  }
}

/**
 * Lets the last in a line change lines or leave. Those with other layers or destinations have other choices, so each kind has its
 * turn.
 */
function reviewLine(world: World, stations: Stations, queue: number[]): void {
  const { navigationLayers } = world.components.NavAgent;
  const { destination } = passengersOf(world);
  const lasts = [...new Map(queue.map((agent) => [`${navigationLayers[agent]} ${destination[agent]}`, agent])).values()];
  const last = lasts[Math.floor(world.time / REVIEW_INTERVAL) % lasts.length];
  if (last === undefined || (phaseOf(world, last) === CALLED && queue[0] === last)) return;
  const own = bookingOf(world, last);
  const place = queue.indexOf(last);
  const behind = queue.splice(place).slice(1);
  const leaves = gainsByLeaving(world, stations, last);
  const way = leaves ? own : chooseInBank(world, stations, last, own, LOYALTY);
  if (leaves) {
    release(world, last);
    followRoute(world, stations, last);
  } else lineUp(world, stations, last, way);
  queue.push(...behind);
}

/** Whether an agent stands before a one-way gate, as its route leads against it or it is too narrow. */
export function isTurnedAway(world: World, agent: number): boolean {
  if (phaseOf(world, agent) !== QUEUED) return false;
  const { facility, entrance } = bookingOf(world, agent);
  return recordsOf(world, Facilities).get(facility)?.entrances[entrance]?.isBarred === true;
}

/** Runs every gate, escalator and lift. It comes after the agents have moved, so that it may ask and change the map. */
export function runFacilities(world: World, dt: number): void {
  surveyFacilities(world);
  const stations = gatherUsers(world);
  if (stations.size === 0) return;
  followRoutes(world, stations, dt);
  joinLines(world, stations, dt);
  for (const { facility, users } of stations.values()) {
    for (const [index, queue] of users.queues.entries()) {
      dismissStrays(world, stations, facility, index, queue, dt);
      if (isDue(world, REVIEW_INTERVAL, dt) && !facility.entrances[index].isBarred) reviewLine(world, stations, queue);
    }
  }
  for (const { id, facility, users } of stations.values()) {
    for (const [index, queue] of users.queues.entries()) untangle(world, facility.entrances[index], queue);
    const aside = serviceOf(facility).serve(world, id, facility, users, dt);
    for (const [index, queue] of users.queues.entries()) layLine(world, facility.entrances[index], queue, aside.includes(index));
  }
  for (const { id, facility } of isDue(world, PRICE_INTERVAL, dt) ? stations.values() : []) {
    const waits = facility.entrances.map((_, entrance) => waitAt(world, stations, { facility: id, entrance, destination: 0 }));
    serviceOf(facility).price(world, id, facility, waits);
  }
}

/** Steers those in lines and gates to their places, in place of their routes. Avoidance follows as usual. */
export function steerQueues(world: World, dt: number): void {
  const { position, velocity, wanted } = world.ground;
  const { maxSpeed, radius } = world.components.NavAgent;
  const { speedScale, stallTime } = world.stores.NavAgent.hidden;
  forEachPassenger(world, (agent) => {
    const { phase, x, y } = passengersOf(world);
    if (phase[agent] === BOUND || phase[agent] === RIDING) return;
    const [dx, dy] = [x[agent] - position.x[agent], y[agent] - position.y[agent]];
    const distance = Math.sqrt(dx * dx + dy * dy);
    const factor = distance > REST_RADII * radius[agent] ? Math.min((maxSpeed[agent] * speedScale[agent]) / distance, 1 / dt) : 0;
    wanted.x[agent] = factor * dx;
    wanted.y[agent] = factor * dy;
    // Waiting is not being stuck, and gives no right of way over those who are let through, whose headway counts towards their
    // place.
    const headway = (velocity.x[agent] * dx + velocity.y[agent] * dy) / (distance * CRAWL * maxSpeed[agent]) || 0;
    stallTime[agent] = phase[agent] === QUEUED ? 0 : Math.max(0, stallTime[agent] - headway * dt);
  });
}
