// Turns an order for a group into slots: who stands in which rank, where the slots lie, and who takes which.
import { toGlobalGround } from '../../components/ground.ts';
import { ObstacleOutlines } from '../../components/obstacle.ts';
import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { MAX_MAGNITUDE } from '../../ecs/field.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import { checkChoice, checkFinite, checkOptions, checkPositive, checkRange, invalidArgument } from '../../errors.ts';
import type { QueryFilter } from '../../kernel/navmesh/filters.ts';
import { type Location, NONE } from '../../kernel/navmesh/records.ts';
import { traceRoute } from '../../kernel/navmesh/route.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import { type GroundPoint, hasHeight, type Point, readGroundPoint, toWorldPoint } from '../../math/point.ts';
import { cos, sin } from '../../math/portable.ts';
import { boundsOf, isPointInRing } from '../../math/ring.ts';
import type { Vector2, Vector3 } from '../../math/types.ts';
import { pairUp } from '../../navigation/graph/assignment.ts';
import { pointBetween } from '../../navigation/mesh/face.ts';
import { after, distanceBetween, middleOf, nearestFraction, norm } from '../../navigation/mesh/ring.ts';
import { meshOf, sizeClassOf } from '../../systems/maps/meshes.ts';
import { filterOf, QuerySearcher } from '../../systems/navigation/destinations.ts';
import { feetOf, findNearestPoint } from '../../systems/navigation/routes.ts';
import { startFormation } from '../../systems/orders/formations.ts';
import { fitSlots, layOut, SHAPES, TakenSlots } from '../../systems/orders/slots.ts';
import { readAgents } from '../navigation/targets.ts';

/** What {@link setFormationTarget} takes. */
export interface FormationOptions {
  /**
   * `'block'`, the default, is about square; `'line'` stands abreast; `'wedge'` has its tip in front; `'keep'` is as they stand
   * now.
   */
  shape?: 'block' | 'line' | 'wedge' | 'keep';
  /** Between centres; three radii by default. Members who are too large for it get the room that they need. */
  spacing?: number;
  /** Where the front looks, in radians, as an agent's `rotation`. By default, the way that the group comes. */
  facing?: number;
}

/** In radii: the default spacing, and that of members for whom the given one is too tight. */
const DEFAULT_SPACING = 3;
const TIGHT_SPACING = 2.4;
/** Members whose widths differ by less than this factor stand in the same rows. */
const SAME_SIZE = 1.25;

/** Members who need the same room, stand on the same ground and can get to the same place. */
interface Subgroup {
  readonly agents: number[];
  readonly feet: GroundPoint[];
  readonly width: number;
  readonly anchor: Location;
}

function groundFor(world: World, agent: number): TiledMesh | undefined {
  const { map, radius, use3DAvoidance } = world.components.NavAgent;
  return use3DAvoidance[agent] ? undefined : meshOf(world, map[agent], radius[agent]);
}

/** For each radius in use, the distance between two such members. */
function widthsOf(radii: readonly number[], { shape, spacing }: FormationOptions): Map<number, number> {
  const widths = new Map<number, number>();
  let shared = Infinity;
  for (const radius of [...new Set(radii)].sort((a, b) => b - a)) {
    const wanted = spacing ?? (shape === 'keep' ? 2 : DEFAULT_SPACING) * radius;
    // Radii are stored in single precision.
    const width = Math.fround(wanted) >= 2 * radius ? wanted : TIGHT_SPACING * radius;
    if (width * SAME_SIZE < shared || width > shared || shape === 'keep' || width === spacing) shared = width;
    widths.set(radius, shared);
  }
  return widths;
}

function splitIntoSubgroups(
  world: World,
  agents: readonly number[],
  target: GroundPoint,
  anyHeight: boolean,
  options: FormationOptions,
): Subgroup[] {
  const { map, radius, navigationLayers, use3DAvoidance } = world.components.NavAgent;
  const widths = widthsOf(
    agents.map((agent) => radius[agent]),
    options,
  );
  const kinds = new Map<string, number[]>();
  for (const agent of agents) {
    const kind = [map[agent], widths.get(radius[agent]), navigationLayers[agent], use3DAvoidance[agent]].join();
    if (!kinds.get(kind)?.push(agent)) kinds.set(kind, [agent]);
  }
  return [...kinds.values()].flatMap((kind) => {
    // A subgroup's slots lie where its widest member can stand, so that comes first.
    kind.sort((a, b) => radius[b] - radius[a]);
    const subgroups = new Map<string, Subgroup>();
    let [mesh, size]: [TiledMesh | undefined, number] = [undefined, -1];
    for (const agent of kind) {
      const feet = feetOf(world, agent);
      if (size !== sizeClassOf(world, map[agent], radius[agent]))
        [mesh, size] = [groundFor(world, agent), sizeClassOf(world, map[agent], radius[agent])];
      const start = mesh && findNearestPoint(world, agent, mesh);
      const anchor = (mesh && start && filterOf(world, agent, mesh).nearestReachable(start.polygon, target, anyHeight)) || {
        ...target,
        polygon: NONE,
      };
      const key = [anchor.x, anchor.y, anchor.height, anchor.polygon === NONE].join();
      const subgroup = subgroups.get(key) ?? { agents: [], feet: [], width: widths.get(radius[agent]) as number, anchor };
      subgroup.agents.push(agent);
      subgroup.feet.push(feet);
      subgroups.set(key, subgroup);
    }
    return [...subgroups.values()];
  });
}

function directionOf(from: Vector2, to: Vector2): Vector2 | undefined {
  const length = distanceBetween(from, to);
  return length > 0 ? { x: (to.x - from.x) / length, y: (to.y - from.y) / length } : undefined;
}

/** The way that a subgroup comes over the last stretch of its route, and whether that route bends. */
function findApproach(
  world: World,
  { agents, feet, anchor }: Subgroup,
  stretch: number,
): { approach: Vector2 | undefined; bends: boolean } {
  const middle = middleOf(feet);
  const nearest = feet.reduce(
    (best, one, index) => (distanceBetween(one, middle) < distanceBetween(feet[best], middle) ? index : best),
    0,
  );
  const mesh = anchor.polygon === NONE ? undefined : groundFor(world, agents[0]);
  const filter: QueryFilter | undefined = mesh && filterOf(world, agents[0], mesh);
  const [start, end] = [feet[nearest], anchor].map((point) => mesh?.locate(point, filter?.layers));
  const route =
    filter &&
    start &&
    end &&
    filter.canReach(start.polygon, end.polygon) &&
    use(world, QuerySearcher).findRoute(filter, start, end, 'shortest');
  const points = route ? traceRoute(filter, route, 'corridorFunnel') : [];
  const from = points.slice(1, -1).findLast((point) => distanceBetween(point, anchor) >= stretch);
  const layers = filter?.layers ?? 0;
  const isHidden = (point: GroundPoint): boolean => !!end && mesh?.castRay(end, point.x, point.y, layers).fraction !== 1;
  return { approach: directionOf(from ?? middle, anchor), bends: feet.some(isHidden) };
}

/** The direction on the ground of an angle about the up axis. */
function directionAt(world: World, angle: number): Vector2 {
  return world.up === 'z' ? { x: cos(angle), y: sin(angle) } : { x: -sin(angle), y: -cos(angle) };
}

/** The way that some agents face on the whole. */
function headingOf(world: World, agents: readonly number[]): Vector2 {
  const { qw, qy, qz } = world.components.Transform;
  const sines = world.up === 'z' ? qz : qy;
  const { x, y } = middleOf(
    agents.map((agent) => ({ x: qw[agent] * qw[agent] - sines[agent] * sines[agent], y: 2 * sines[agent] * qw[agent] })),
  );
  const sum = world.up === 'z' ? { x, y } : { x: -y, y: -x };
  return (norm(x, y) > 0 && directionOf({ x: 0, y: 0 }, sum)) || directionAt(world, 0);
}

/** Tells whether a body would touch what the mesh does not show: an obstacle that is not carved, or an agent that cannot move. */
function blockerTest(world: World, members: ReadonlySet<number>, agent: number, height: number): (place: GroundPoint) => boolean {
  const { NavAgent, Obstacle, Transform } = world.components;
  const shapes: { corners: GroundPoint[]; margin: number; top: number }[] = [];
  const isMet = (kind: typeof NavAgent | typeof Obstacle, other: number): boolean =>
    kind.map[other] === NavAgent.map[agent] &&
    kind.avoidanceEnabled[other] === 1 &&
    !kind.paused[other] &&
    (kind.avoidanceLayers[other] & NavAgent.avoidanceMask[agent]) !== 0;
  forEachEntity(world, world.stores.Obstacle, (other) => {
    const isMoving = norm(world.ground.velocity.x[other], world.ground.velocity.y[other]) > 0;
    if (Obstacle.carve[other] || Obstacle.keepIn[other] || isMoving || !isMet(Obstacle, other)) return;
    const corners = (recordsOf(world, ObstacleOutlines).get(other) ?? [{ x: 0, y: 0 }]).map((corner) =>
      toGlobalGround(world, other, { ...corner, height: 0 }),
    );
    const scale = Math.max(Math.abs(Transform.sx[other]), Math.abs((world.up === 'z' ? Transform.sy : Transform.sz)[other]));
    shapes.push({ corners, margin: scale * Obstacle.radius[other], top: Obstacle.height[other] || Infinity });
  });
  forEachEntity(world, world.stores.NavAgent, (other) => {
    if (NavAgent.maxSpeed[other] > 0 || members.has(other) || !isMet(NavAgent, other)) return;
    shapes.push({ corners: [feetOf(world, other)], margin: NavAgent.radius[other], top: NavAgent.height[other] });
  });
  const boxed = shapes.map((shape) => ({ ...shape, ...boundsOf(shape.corners), reach: shape.margin + NavAgent.radius[agent] }));
  return (place) =>
    boxed.some(({ corners, top, reach, minX, minY, maxX, maxY }) => {
      if (Math.max(minX - place.x, place.x - maxX, minY - place.y, place.y - maxY) >= reach) return false;
      const rise = place.height - corners[0].height;
      if (top < Infinity && (rise > top || -rise > height)) return false;
      const gapTo = (from: GroundPoint, to: GroundPoint): number =>
        distanceBetween(place, pointBetween(from, to, nearestFraction(from.x, from.y, to.x, to.y, place.x, place.y)));
      return corners.some((corner, index) => gapTo(corner, after(corners, index)) < reach) || isPointInRing(place, corners);
    });
}

/** For each subgroup, its slots round the origin along the ground axes. */
function offsetsOf(
  world: World,
  subgroups: readonly Subgroup[],
  forward: Vector2,
  { shape = 'block', facing }: FormationOptions,
): Vector2[][] {
  const turned = ({ x, y }: Vector2, by: Vector2): Vector2 => ({ x: x * by.x - y * by.y, y: x * by.y + y * by.x });
  if (shape === 'keep') {
    const middle = middleOf(subgroups.flatMap(({ feet }) => feet));
    const heading = headingOf(
      world,
      subgroups.flatMap(({ agents }) => agents),
    );
    const turn = facing === undefined ? { x: 1, y: 0 } : turned(forward, { x: heading.x, y: -heading.y });
    return subgroups.map(({ feet }) => feet.map(({ x, y }) => turned({ x: x - middle.x, y: y - middle.y }, turn)));
  }
  // Each size has rows of its own. Whichever is farther ahead now gets the front, so that it need not pass through the other.
  const feetBy = (width: number): GroundPoint[] =>
    subgroups.flatMap((subgroup) => (subgroup.width === width ? subgroup.feet : []));
  const ranks = [...new Set(subgroups.map(({ width }) => width))]
    .map((width) => ({ width, count: feetBy(width).length, middle: middleOf(feetBy(width)) }))
    .sort((a, b) => (b.middle.x - a.middle.x) * forward.x + (b.middle.y - a.middle.y) * forward.y);
  const left = layOut(shape, ranks).map((slots, rank) => {
    const offsets = slots.map((slot) => turned(slot, forward));
    return pairUp(feetBy(ranks[rank].width), offsets).map((index) => offsets[index]);
  });
  return subgroups.map(({ width, agents }) => left[ranks.findIndex((rank) => rank.width === width)].splice(0, agents.length));
}

function checkFormation(world: World, agents: readonly number[], options: FormationOptions): void {
  checkOptions('setFormationTarget', options, ['shape', 'spacing', 'facing']);
  if (options.shape !== undefined) checkChoice('shape', options.shape, SHAPES);
  if (options.spacing !== undefined) checkRange('spacing', checkPositive('spacing', options.spacing), 0, MAX_MAGNITUDE);
  if (options.facing !== undefined) checkFinite('facing', options.facing);
  if (new Set(agents).size < agents.length) throw invalidArgument('agents', 'a list that has no agent twice', agents);
  for (const agent of agents) {
    const { x, y, height } = feetOf(world, agent);
    readGroundPoint(`the position of agent ${agent}`, [x, y, height], 'z');
    checkPositive(`the radius of agent ${agent}`, world.components.NavAgent.radius[agent]);
  }
}

/**
 * Sends a group to slots round a point, and gives those in the order of `agents`. The group marches at its slowest member's pace.
 * Where its order is upset on the way, as at a gate, members of one size trade slots. Any other goal takes a member out.
 */
export function setFormationTarget(
  world: World,
  agents: ArrayLike<number>,
  point: Point,
  options: FormationOptions = {},
): Vector3[] {
  const list = readAgents(world, agents);
  checkFormation(world, list, options);
  const target = readGroundPoint('point', point, world.up, list.length > 0 ? feetOf(world, list[0]).height : 0);
  if (list.length === 0) return [];
  const { navigationLayers, height } = world.components.NavAgent;
  const subgroups = splitIntoSubgroups(world, list, target, !hasHeight(point), options);
  const main = subgroups.reduce((largest, subgroup) => (subgroup.agents.length > largest.agents.length ? subgroup : largest));
  const { approach = headingOf(world, list), bends } = findApproach(world, main, main.width);
  const forward = options.facing === undefined ? approach : directionAt(world, options.facing);
  const offsets = offsetsOf(world, subgroups, forward, options);

  const taken = new TakenSlots(subgroups.reduce((widest, { width }) => Math.max(widest, width), 0));
  const members = new Set(list);
  const wanted = offsets.map((own) => own.map(({ x, y }) => ({ x: main.anchor.x + x, y: main.anchor.y + y })));
  const fits = subgroups.map(({ agents: [first], anchor, width }, subgroup) => {
    const mesh = anchor.polygon === NONE ? undefined : groundFor(world, first);
    const isBlocked = blockerTest(world, members, first, height[first]);
    const ground = {
      mesh,
      layers: navigationLayers[first],
      anchor: mesh?.locate(anchor, navigationLayers[first]) ?? anchor,
      forward,
      width,
      isBlocked,
    };
    return fitSlots(ground, wanted[subgroup], taken);
  });
  const slots = fits.map((finishFitting, subgroup) => {
    const fitted = finishFitting().map(({ x, y, height }) => ({ x, y, height }));
    const isAsWanted = fitted.every((slot, index) => distanceBetween(slot, wanted[subgroup][index]) === 0);
    return isAsWanted ? fitted : pairUp(subgroups[subgroup].feet, fitted).map((index) => fitted[index]);
  });

  const reach = slots.flat().reduce((farthest, slot) => Math.max(farthest, distanceBetween(slot, main.anchor)), main.width);
  const squads = subgroups.map(({ agents, width }) => ({ agents, width }));
  startFormation(world, { squads, reach, approach, facing: forward, isShuffled: bends }, slots);
  const slotOf = new Map(
    subgroups.flatMap(({ agents }, subgroup) => agents.map((agent, index) => [agent, slots[subgroup][index]] as const)),
  );
  return list.map((agent) => toWorldPoint(slotOf.get(agent) as GroundPoint, world.up));
}
