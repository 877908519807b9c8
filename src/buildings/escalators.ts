// An escalator is no ground but a one-way link, so no route runs against it. Each lane has a line of its own, and carries its
// riders at the belt's speed, a spacing apart. A rider's `progress` is its distance along the belt: negative on the step up to
// it.

import type { World } from '../components/world.ts';
import { checkRoom } from '../ecs/entity.ts';
import { recordsOf } from '../ecs/resource.ts';
import { checkChoice, checkInteger, checkMask, checkOptions, checkPositive } from '../errors.ts';
import { type GroundPoint, toWorldPoint } from '../math/point.ts';
import { pointBetween } from '../navigation/mesh/face.ts';
import { distanceBetween } from '../navigation/mesh/ring.ts';
import { feetOf } from '../systems/navigation/routes.ts';
import { addLink } from '../world/maps/index.ts';
import { resolveMap } from '../world/maps/resolve-map.ts';
import {
  type Entrance,
  type Escalator,
  FACILITY_OPTIONS,
  Facilities,
  type FacilityOptions,
  passengersOf,
  Rides,
  readSizes,
  type Service,
  setPrice,
  type Users,
} from './facility.ts';
import { alight, board, carry, isAtFront, isHeldUp, slopeLength } from './riding.ts';
import { canWalk, directionTo, layEntrance, leftOf, offsetsFrom, shifted } from './sight.ts';
import { type Edge, readSlope } from './stairs.ts';

/** What {@link addEscalator} takes. */
export interface EscalatorOptions extends FacilityOptions {
  bottom: Edge;
  top: Edge;
  /** Along the slope. */
  beltSpeed: number;
  /** `'up'` by default. */
  direction?: 'up' | 'down';
  /** How many stand abreast. By default, one for every 3.2 radii of its width. */
  lanes?: number;
  /** The least distance along the belt from one rider of a lane to the next. By default 5.3 radii. */
  spacing?: number;
  navigationLayers?: number;
}

/** For a person of radius 0.15 m, these give two lanes in a metre and a rider on every second step of 0.4 m. */
const LANE_RADII = 3.2;
const SPACING_RADII = 16 / 3;
const MOST_LANES = 64;
/** How far from the belt its lines begin, and riders are set down, in radii. */
const APRON_RADII = 2;

/** Checks an escalator's options, and gives a function that makes it. */
export function prepareEscalator(world: World, options: EscalatorOptions): () => number {
  const own = ['bottom', 'top', 'beltSpeed', 'direction', 'lanes', 'spacing', 'navigationLayers'];
  checkOptions('addEscalator', options, [...own, ...FACILITY_OPTIONS]);
  const corners = readSlope(world, options);
  const isUp = checkChoice('direction', options.direction ?? 'up', ['up', 'down']) === 'up';
  const [a, b, c, d] = isUp ? corners : [corners[2], corners[3], corners[0], corners[1]];
  const site = { map: resolveMap(world, options.map), ...readSizes(options) };
  const fitting = Math.floor(Math.min(distanceBetween(a, b), distanceBetween(c, d)) / (LANE_RADII * site.agentRadius));
  const count = checkInteger('lanes', options.lanes ?? Math.max(1, Math.min(MOST_LANES, fitting)), 1, MOST_LANES);
  const beltSpeed = checkPositive('beltSpeed', options.beltSpeed);
  const spacing = checkPositive('spacing', options.spacing ?? SPACING_RADII * site.agentRadius);
  const navigationLayers = checkMask('navigationLayers', options.navigationLayers ?? 1);
  checkRoom(world, 1);

  return (): number => {
    const apron = APRON_RADII * site.agentRadius;
    const [out, onward] = [leftOf(directionTo(b, a)), leftOf(directionTo(d, c))];
    const laneAt = (share: number): [GroundPoint, GroundPoint] => [pointBetween(a, b, share), pointBetween(d, c, share)];
    const entranceOf = ([from, to]: readonly [GroundPoint, GroundPoint]): Required<Pick<Entrance, 'exit'>> & Entrance => ({
      front: shifted(from, out, apron),
      out,
      depth: 0,
      exit: shifted(to, onward, apron),
    });
    const lanes = Array.from({ length: count }, (_, lane) => laneAt((lane + 0.5) / count));
    const { front, exit } = entranceOf(laneAt(0.5));
    const cost = 2 * apron + (slopeLength(...laneAt(0.5)) * site.agentSpeed) / beltSpeed;
    const link = addLink(world, {
      startPosition: toWorldPoint(front, world.up),
      endPosition: toWorldPoint(exit, world.up),
      bidirectional: false,
      travelCost: cost / slopeLength(front, exit),
      navigationLayers,
      map: site.map,
    });
    const entrances = lanes.map(entranceOf);
    recordsOf(world, Facilities).set(link, { kind: 'escalator', ...site, entrances, link, beltSpeed, spacing, lanes });
    recordsOf(world, Rides).set(link, { facility: link, from: Math.floor(count / 2), to: 0 });
    return link;
  };
}

/** How far a rider gets in a step: on foot before and after the belt, and at the belt's speed on it. */
function advanced(progress: number, length: number, walkSpeed: number, beltSpeed: number, dt: number): number {
  const walkingOn = Math.min(dt, Math.max(0, -progress) / walkSpeed);
  const reached = progress + walkingOn * walkSpeed;
  const riding = Math.min(dt - walkingOn, Math.max(0, length - reached) / beltSpeed);
  return reached + riding * beltSpeed + (dt - walkingOn - riding) * walkSpeed;
}

/** Moves a lane's riders, the foremost first, and gives the progress of the last. */
function runLane(world: World, id: number, escalator: Escalator, lane: number, riders: number[], dt: number): number {
  const { progress, fromX, fromY } = passengersOf(world);
  const { radius, maxSpeed } = world.components.NavAgent;
  const [from, to] = escalator.lanes[lane];
  const exit = escalator.entrances[lane].exit as GroundPoint;
  const [length, apron] = [slopeLength(from, to), distanceBetween(to, exit)];
  let [ahead, aheadRadius] = [Infinity, 0];
  for (const agent of riders.sort((p, q) => progress[q] - progress[p] || p - q)) {
    const start = { x: fromX[agent], y: fromY[agent], height: from.height };
    const placeAt = (along: number): GroundPoint => {
      if (along < 0) return pointBetween(from, start, -along / distanceBetween(start, from));
      return along < length
        ? pointBetween(from, to, along / length)
        : pointBetween(to, exit, Math.min(1, (along - length) / apron));
    };
    const free = advanced(progress[agent], length, Math.max(maxSpeed[agent], escalator.beltSpeed), escalator.beltSpeed, dt);
    const next = Math.max(progress[agent], Math.min(free, ahead - aheadRadius - radius[agent]));
    if (next < length - 2 * radius[agent] || !isHeldUp(world, agent, placeAt(next), dt)) progress[agent] = next;
    [ahead, aheadRadius] = [progress[agent], radius[agent]];
    carry(world, agent, placeAt(ahead), dt);
    if (ahead >= length + apron) alight(world, id, agent, exit);
  }
  return ahead;
}

/** Gives those who stand abreast the lanes that are before them, so that lines which lie close together do not cross. */
function uncross(world: World, { entrances: [{ front, out }] }: Escalator, queues: number[][]): void {
  const asideOf = (agent: number): number => offsetsFrom(front, out, feetOf(world, agent))[1];
  for (let place = 0; queues.every(({ length }) => length > place); place++) {
    const abreast = queues.map((queue) => queue[place]).sort((a, b) => asideOf(a) - asideOf(b));
    for (const [lane, agent] of abreast.entries()) {
      queues[lane][place] = agent;
      passengersOf(world).entrance[agent] = lane;
    }
  }
}

function serve(world: World, id: number, escalator: Escalator, { queues, inside }: Users, dt: number): number[] {
  const { entrance, progress } = passengersOf(world);
  if (!escalator.entrances.some(({ isBarred }) => isBarred)) uncross(world, escalator, queues);
  for (const [lane, queue] of queues.entries()) {
    const riders = inside.filter((agent) => entrance[agent] === lane);
    const last = runLane(world, id, escalator, lane, riders, dt);
    const next = queue.find((agent) => isAtFront(world, escalator, lane, agent));
    if (next === undefined) continue;
    const gap = distanceBetween(feetOf(world, next), escalator.lanes[lane][0]);
    const speed = Math.max(world.components.NavAgent.maxSpeed[next], escalator.beltSpeed);
    if (last + (gap / speed) * escalator.beltSpeed < escalator.spacing) continue;
    board(world, id, next);
    progress[next] = -gap;
    queue.splice(queue.indexOf(next), 1);
  }
  return [];
}

export const escalatorService: Service<Escalator> = {
  serve,
  survey(world, _id, escalator) {
    return escalator.entrances.map((entrance, lane) => {
      const { front, out } = entrance;
      const isBarred = !canWalk(world, escalator, front, shifted(escalator.lanes[lane][0], out, escalator.agentRadius));
      return { ...entrance, ...layEntrance(world, escalator, front, out), isBarred };
    });
  },
  wait: (_world, _id, { spacing, beltSpeed }, _users, _entrance, ahead) => (ahead * spacing) / beltSpeed,
  price: (world, id, escalator, waits) => setPrice(escalator, world.components.NavLink.enterCost, id, Math.min(...waits)),
};
