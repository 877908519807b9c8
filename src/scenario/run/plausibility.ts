import { describePath, documentError, type ValuePath } from '../../formats/input/document.ts';
import { describeAt } from '../../formats/input/source.ts';
import { type Point, type Ring, readGroundPoint } from '../../math/point.ts';
import { createRandom } from '../../math/random.ts';
import { findExitGoals } from '../../navigation/search/exit-goals.ts';
import { surfaceOf } from '../../systems/maps/surfaces.ts';
import { opensExit } from '../../systems/navigation/destinations.ts';
import { ruleFor } from '../file/agent-options.ts';
import { rangeOf } from '../file/distribution.ts';
import { type Footing, footingFor } from './floor.ts';
import type { SpawnArea } from './spawn-area.ts';
import type { Group, Run } from './state.ts';

const largestRadius = ({ definition }: Group): number => rangeOf(ruleFor(definition.agent, 'radius'))[1];

function warn({ scenario: { document }, warnings }: Run, path: ValuePath, cause: string): void {
  warnings.push(describeAt(document.fileName, document.placeOf(path), `${describePath(path)}: ${cause}`));
}

function checkAreas({ scenario }: Run, group: Group): void {
  const radius = largestRadius(group);
  const check = (area: SpawnArea | undefined, ...path: PropertyKey[]): void => {
    if (!area || group.members.length === 0 || area.admits(createRandom(), radius)) return;
    const cause = `the ring holds no floor on which a body of radius ${radius} can stand`;
    throw documentError(scenario.document, ['groups', group.index, ...path], cause, 'invalid-geometry');
  };
  check(group.spawn, 'spawn');
  for (const [stage, area] of group.stageAreas.entries()) check(area, 'journey', stage, 'area');
}

function warnOfPoints(run: Run, group: Group): void {
  const { world } = run;
  const { positions = [], targets = [], target, agent } = group.definition;
  const forBody = footingFor(world, largestRadius(group), agent.navigationLayers);
  let asDrawn: Footing | undefined;
  const isOff = (point: Point): boolean => {
    const place = readGroundPoint('point', point, world.up);
    if (forBody(place) !== undefined) return false;
    asDrawn ??= footingFor(world, 0, agent.navigationLayers);
    return asDrawn(place) === undefined;
  };
  if (target && isOff(target)) warn(run, ['groups', group.index, 'target'], 'is not on the floor');
  for (const [key, points] of Object.entries({ positions, targets })) {
    const off = points.flatMap((point, index) => (isOff(point) ? [index] : []));
    const others = off.length > 1 ? `, and nor are ${off.length - 1} more` : '';
    if (off.length > 0) warn(run, ['groups', group.index, key, off[0]], `is not on the floor${others}`);
  }
}

/** By the planner's own rule: a body must be able to enter the exit, or to touch it from where it can stand. */
function canLeaveBy({ world }: Run, outline: Ring, radius: number): boolean {
  const surface = surfaceOf(world, world.defaultMap, radius);
  if (!surface) return true;
  const ring = outline.map((point) => readGroundPoint('point', point, world.up));
  return findExitGoals(surface, [{ ring, bottom: -Infinity, top: Infinity }]).some((goal) => opensExit(goal, radius));
}

function warnOfExits(run: Run): void {
  for (const [name, ring] of Object.entries(run.scenario.definition.exits)) {
    const users = run.state.groups.filter(({ definition }) => definition.exits?.includes(name));
    const radius = [...new Set(users.map(largestRadius))].find((size) => !canLeaveBy(run, ring, size));
    if (radius !== undefined) warn(run, ['exits', name], `is out of reach from the floor, for a body of radius ${radius}`);
  }
}

/** Holds the scenario's places against its map, with all doors open: refuses what cannot run, and warns of what is likely a slip. */
export function checkPlaces(run: Run): void {
  for (const group of run.state.groups) {
    checkAreas(run, group);
    warnOfPoints(run, group);
  }
  warnOfExits(run);
}
