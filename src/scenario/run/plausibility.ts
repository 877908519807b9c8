// Checks a scenario's places against its map before the run: refuses what cannot run, and warns of what is likely a slip.

import { bookingsOn } from '../../buildings/bookings.ts';
import { facilitiesOf } from '../../buildings/facility.ts';
import { describePath, documentError, type ValuePath } from '../../formats/input/document.ts';
import { describeAt } from '../../formats/input/source.ts';
import { hasHeight, type Point, type Ring, readGroundPoint, toWorldPoint } from '../../math/point.ts';
import { createRandom } from '../../math/random.ts';
import { boundsOf, isPointInRing } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { middleOf } from '../../navigation/mesh/ring.ts';
import { addAgent } from '../../world/agents.ts';
import { free } from '../../world/free.ts';
import { findPath, getClosestPoint, getCurrentNavigationPath, type NavPath, setExits } from '../../world/navigation/index.ts';
import { ruleFor } from '../file/agent-options.ts';
import { rangeOf } from '../file/distribution.ts';
import type { FilePoint } from '../file/shapes.ts';
import { type Footing, footingFor, hasMap } from './floor.ts';
import type { SpawnArea } from './spawn-area.ts';
import type { Group, Run } from './state.ts';

/**
 * How many of a group's starts are tried for a way out, and how many points along each side of a shape for floors above floors.
 */
const TRIED_STARTS = 8;
const TRIED_ACROSS = 6;

const largestRadius = ({ definition }: Group): number => rangeOf(ruleFor(definition.agent, 'radius'))[1];

const pathOf = ({ scenario }: Run, shape: readonly FilePoint[]): ValuePath => scenario.places.found.get(shape)?.path ?? [];

function warn({ scenario: { document }, warnings }: Run, path: ValuePath, cause: string): void {
  const warning = describeAt(document.fileName, document.placeOf(path), `${describePath(path)}: ${cause}`);
  if (!warnings.includes(warning)) warnings.push(warning);
}

function checkAreas(run: Run, group: Group): void {
  const radius = largestRadius(group);
  const check = (area: SpawnArea | undefined, ring: readonly FilePoint[] = []): void => {
    if (!area || group.members.length === 0 || area.admits(createRandom(), radius)) return;
    const cause = `the ring holds no floor on which a body of radius ${radius} can stand`;
    throw documentError(run.scenario.document, pathOf(run, ring), cause, 'invalid-geometry');
  };
  check(group.spawn, group.definition.spawn);
  for (const { spots, area } of new Set(group.routes.flatMap(({ stages }) => stages))) check(spots, area);
}

function warnOfPoints(run: Run, group: Group): void {
  const { world, scenario, state } = run;
  const { positions = [], targets = [], target, writtenIndex } = group.definition;
  const reach = scenario.storeys.length > 0 ? state.heights.reach : undefined;
  const forBody = footingFor(world, largestRadius(group), group.layers, reach);
  let asDrawn: Footing | undefined;
  const isOff = (point: Point): boolean => {
    const place = readGroundPoint('point', point, world.up);
    if (forBody(place) !== undefined) return false;
    asDrawn ??= footingFor(world, 0, group.layers, reach);
    return asDrawn(place) === undefined;
  };
  if (target && isOff(target)) warn(run, ['groups', writtenIndex, 'target'], 'is not on the floor');
  for (const [key, points] of Object.entries({ positions, targets })) {
    const off = points.flatMap((point, index) => (isOff(point) ? [index] : []));
    const others = off.length > 1 ? `, and nor are ${off.length - 1} more` : '';
    if (off.length > 0) warn(run, ['groups', writtenIndex, key, off[0]], `is not on the floor${others}`);
  }
}

/** Whether a path gets to its end, and not by going against a one-way gate. */
function isOpenWay({ world }: Run, path: NavPath): boolean {
  if (path.status !== 'complete') return false;
  const facilities = new Map(facilitiesOf(world));
  const uses = [...bookingsOn(world, facilities, path, world.defaultMap)];
  return !uses.some(({ facility, entrance }) => {
    const used = facilities.get(facility);
    return used?.kind === 'gate' && used.entrances[entrance].isBarred;
  });
}

/** Asks the planner itself, with an agent that is there for no step. */
function wayOut({ world }: Run, position: Point, exits: readonly Ring[], radius: number, navigationLayers: number): NavPath {
  const probe = addAgent(world, { position, radius, navigationLayers });
  setExits(world, probe, exits);
  const path = getCurrentNavigationPath(world, probe, { metadata: true });
  free(world, probe);
  return path;
}

/** Whether a body can enter an exit, or touch it, from the ground nearest to it. */
function canLeaveBy(run: Run, outline: Ring, radius: number): boolean {
  const { world } = run;
  const corners = outline.map((point) => readGroundPoint('point', point, world.up));
  return [{ ...middleOf(corners), height: corners[0].height }, ...corners].some((place) => {
    const nearest = getClosestPoint(world, outline.some(hasHeight) ? toWorldPoint(place, world.up) : [place.x, place.y], {
      radius,
    });
    return nearest !== undefined && wayOut(run, nearest.point, [outline], radius, -1).status === 'complete';
  });
}

/** Gives the names of those that are out of reach. */
function warnOfExits(run: Run): Set<string> {
  const names = new Set<string>();
  for (const [name, ring] of Object.entries(run.scenario.definition.exits)) {
    const users = run.state.groups.filter(({ routes }) => routes.some(({ exits }) => exits?.includes(name)));
    const radius = [...new Set(users.map(largestRadius))].find((size) => !canLeaveBy(run, ring, size));
    if (radius === undefined) continue;
    warn(run, pathOf(run, ring), `is out of reach from the floor, for a body of radius ${radius}`);
    names.add(name);
  }
  return names;
}

function samplesOf(ring: readonly Vector2[]): Vector2[] {
  const { minX, minY, maxX, maxY } = boundsOf(ring);
  const grid = Array.from({ length: TRIED_ACROSS * TRIED_ACROSS }, (_, index) => ({
    x: minX + ((maxX - minX) * ((index % TRIED_ACROSS) + 0.5)) / TRIED_ACROSS,
    y: minY + ((maxY - minY) * (Math.floor(index / TRIED_ACROSS) + 0.5)) / TRIED_ACROSS,
  }));
  return [middleOf(ring), ...grid.filter((point) => isPointInRing(point, ring))];
}

/** On a map whose floors lie over one another, names each shape that lies over several and does not say which it means. */
function warnOfMissingHeights(run: Run): void {
  const { world, scenario, state } = run;
  const { heights } = state;
  if (!heights.isStacked) return;
  const { blocked = [], walls = [] } = scenario.definition.map ?? {};
  const cuts = Object.entries({ blocked, walls }).flatMap(([key, shapes]) =>
    shapes.map((points, index) => ({ points, path: ['map', key, index], kind: 'cut' })),
  );
  for (const { points, path, kind } of [...new Set(scenario.places.found.values()), ...cuts]) {
    const bare = points.filter((point) => !hasHeight(point)).map((point) => readGroundPoint('point', point, world.up));
    if (bare.length === 0 || (kind !== 'points' && bare.length < points.length)) continue;
    // A cut has taken the floor from under itself, so it is tried a little outside.
    const middle = middleOf(bare);
    const around = bare.map(({ x, y }) => ({
      x: x + Math.sign(x - middle.x) * heights.reach,
      y: y + Math.sign(y - middle.y) * heights.reach,
    }));
    const tried = kind === 'points' ? bare : kind === 'cut' ? around : [...bare, ...samplesOf(bare)];
    if (!tried.some((point) => heights.faces.isStackedAt(point, heights.reach))) continue;
    const meaning = path[0] !== 'groups' ? 'so it counts on all of them' : 'so it may not be on the one that is meant';
    warn(run, path, `has no heights and lies where floors are above one another, ${meaning}: give its points a third number`);
  }
}

/** With all doors open. Gives the exits that have been warned of. */
export function checkPlaces(run: Run): Set<string> {
  for (const group of run.state.groups) {
    checkAreas(run, group);
    warnOfPoints(run, group);
  }
  warnOfMissingHeights(run);
  return hasMap(run.world) ? warnOfExits(run) : new Set();
}

function startsOf({ world }: Run, group: Group): Point[] {
  const { positions } = group.definition;
  const count = Math.min(TRIED_STARTS, group.members.length);
  if (positions) return Array.from({ length: count }, (_, index) => positions[Math.floor((index * positions.length) / count)]);
  const random = createRandom();
  const places = Array.from({ length: count }, () => group.spawn?.pick(random, largestRadius(group)) ?? []).flat();
  return places.map((place) => toWorldPoint(place, world.up));
}

/**
 * Names the groups that have no way to their exits, with the doors shut that never open. A start that has a way to the last one
 * known to be good is good too, which in a tower saves searching all the way down from each storey.
 */
export function warnOfTrappedGroups(run: Run, offFloor: ReadonlySet<string>): void {
  const { world } = run;
  const anchors = new Map<string, Point>();
  for (const group of hasMap(world) ? run.state.groups : []) {
    const [radius, { layers }] = [largestRadius(group), group];
    const starts = group.routes.some(({ exits }) => exits) ? startsOf(run, group) : [];
    for (const { exits, exitRings } of group.routes) {
      // On one floor, the warning of the exits themselves says it all.
      if (!exits || !exitRings || (run.state.heights.decks.length === 0 && exits.every((name) => offFloor.has(name)))) continue;
      const key = JSON.stringify([radius, layers, exits]);
      const trapped = starts.filter((start) => {
        const anchor = anchors.get(key);
        const options = { radius, layers, algorithm: 'corridor', metadata: true } as const;
        const isGood =
          (anchor && isOpenWay(run, findPath(world, start, anchor, options))) ||
          isOpenWay(run, wayOut(run, start, exitRings, radius, layers));
        if (isGood) anchors.set(key, start);
        return !isGood;
      });
      if (trapped.length === 0) continue;
      const who = `${trapped.length < starts.length ? 'part of ' : ''}the group ${JSON.stringify(group.name)}`;
      const { x, y } = readGroundPoint('start', trapped[0], world.up);
      const start = `(${Number(x.toFixed(2))}, ${Number(y.toFixed(2))})`;
      const cause = `${who} cannot reach its exits (${exits.join(', ')}), as from ${start}`;
      warn(run, ['groups', group.definition.writtenIndex], cause);
    }
  }
}
