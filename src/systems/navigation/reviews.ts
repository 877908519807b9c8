// When a map opens somewhere, routes on it may have become detours. This finds what has opened, and looks the routes over within
// the planner's budget.
import type { World } from '../../components/world.ts';
import { use } from '../../ecs/resource.ts';
import { LEG_VIA } from '../../kernel/assembly/protocol.ts';
import { traceRoute } from '../../kernel/navmesh/route.ts';
import type { Entry, TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import type { GroundPoint } from '../../math/point.ts';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import { BoxIndex, boxAround } from '../../navigation/mesh/boxes.ts';
import { pointBetween } from '../../navigation/mesh/face.ts';
import { after, distanceBetween, middleOf, norm } from '../../navigation/mesh/ring.ts';
import { Hash } from '../../navigation/tiling/hash.ts';
import { AgentMeshes } from './agent-meshes.ts';
import { isUnderWay } from './agent-state.ts';
import { filterOf, isCutShort } from './destinations.ts';
import { type Gain, isWaiting, Planning, type Review, requestRoute } from './planner.ts';
import { remainingRoute } from './routes.ts';

/** How far beside an edge the ground is probed, as a share of the edge's length. */
const PROBE = 1e-3;
/** A gain with a known limit is worth a search only if it could save this share of a route. */
const WORTHWHILE = 0.03;
/** Measuring a route takes about as long as this many search steps, and ruling one out by its rough length this share of one. */
const REVIEW_STEPS = 12;
const GLANCE_STEPS = 0.25;
/** A review keeps this many gains apart, and merges more into one. */
const MAX_GAINS = 8;

/** An edge of the outline of what has gone, or of what has come turned round, so that new ground would lie to its right. */
interface Side {
  readonly from: GroundPoint;
  readonly to: GroundPoint;
  readonly isOld: boolean;
}

/** The sides of the retired polygons and of the new ones that do not cancel each other. */
function changedOutline(retired: readonly Entry[], born: readonly Entry[]): Side[] {
  const sides = new Map<number, Side>();
  const keyOf = (a: GroundPoint, b: GroundPoint): number => new Hash().addPoints([a, b]).value;
  for (const entry of [...retired, ...born]) {
    const { corners } = entry.face;
    const isOld = entry.uses === 0;
    corners.forEach((corner, index) => {
      const [from, to] = isOld ? [corner, after(corners, index)] : [after(corners, index), corner];
      if (!sides.delete(keyOf(to, from))) sides.set(keyOf(from, to), { from, to, isOld });
    });
  }
  return [...sides.values()];
}

function formLoops(sides: readonly Side[]): boolean {
  const starts = new Set(sides.map(({ from }) => `${from.x} ${from.y}`));
  return sides.every(({ to, isOld }) => isOld && starts.has(`${to.x} ${to.y}`));
}

/** The ground that a mesh has gained since its last commit, or that has gone to another area. */
export function findNewGround(mesh: TiledMesh): Gain[] {
  const [retired, born] = [mesh.retired, mesh.born].map((entries) => [...entries].sort((a, b) => a.key - b.key));
  const [wasAt, isAt] = [retired, born].map((entries) => {
    const index = new BoxIndex(entries, (entry) => entry);
    return (point: GroundPoint, rise: number): Entry | undefined =>
      index
        .itemsIn(boundsOf([point]))
        .find(
          ({ address }) =>
            mesh.contains(address, point.x, point.y) && Math.abs(mesh.heightAt(address, point.x, point.y) - point.height) <= rise,
        );
  });
  const opened = changedOutline(retired, born).filter(({ from, to }) => {
    const middle = pointBetween(from, to, 0.5);
    const beside = { x: middle.x + PROBE * (to.y - from.y), y: middle.y - PROBE * (to.x - from.x), height: middle.height };
    const rise = Math.sqrt(PROBE) * distanceBetween(from, to);
    return isAt(beside, rise) && !wasAt(beside, rise);
  });
  const changesHands = ({ face, area, address }: Entry): boolean => {
    const { x, y } = middleOf(face.corners);
    return (
      (wasAt(mesh.locationIn(address, x, y), Math.sqrt(PROBE) * distanceBetween(face.corners[0], { x, y }))?.area ?? area).key !==
      area.key
    );
  };
  const recovered = [...retired, ...born].some(({ area }) => area.key !== born[0]?.area.key) ? born.filter(changesHands) : [];
  // Where only free-standing obstacles have gone, a route gains no more than the way round one is longer than the way through.
  const limit = formLoops(opened) ? opened.reduce((sum, { from, to }) => sum + distanceBetween(from, to), 0) / 4 : Infinity;
  return [
    ...(opened.length > 0 ? [{ box: boundsOf(opened.flatMap(({ from, to }) => [from, to])), limit }] : []),
    ...(recovered.length > 0 ? [{ box: boxAround(recovered), limit: Infinity }] : []),
  ];
}

/** Has the routes on a mesh looked over. A review that is under way goes on from where it is, so that nobody starves. */
export function beginReview(world: World, mesh: number, added: readonly Gain[]): void {
  const { reviews } = use(world, Planning);
  const old = reviews.get(mesh);
  const all = [...(old?.gains ?? []), ...added];
  const merged = { box: boxAround(all.map(({ box }) => box)), limit: all.reduce((max, { limit }) => Math.max(max, limit), 0) };
  const { maxId } = world.ecs.entityIndex;
  reviews.set(mesh, { gains: all.length > MAX_GAINS ? [merged] : all, last: old?.last ?? 0, left: maxId, maxId });
}

function distanceToBox(x: number, y: number, { minX, minY, maxX, maxY }: Bounds): number {
  return norm(Math.max(minX - x, 0, x - maxX), Math.max(minY - y, 0, y - maxY));
}

/** Whether a gain could shorten a route of some length: it could not if even a straight line by way of it is longer. */
function couldShorten(world: World, agent: number, gains: readonly Gain[], length: number, endX: number, endY: number): boolean {
  const { footX, footY, exitSet } = world.stores.NavAgent.hidden;
  for (const { box, limit } of gains) {
    const worthwhile = limit < Infinity ? WORTHWHILE * length : 0;
    if (limit <= worthwhile) continue;
    const onwards = exitSet[agent] ? 0 : distanceToBox(endX, endY, box);
    if (length - distanceToBox(footX[agent], footY[agent], box) - onwards > worthwhile) return true;
  }
  return false;
}

/** Asks for a new route for an agent that could do better. Returns the work done. */
function review(world: World, agent: number, mesh: TiledMesh, gains: readonly Gain[]): number {
  const { remaining, legX, legY, legKind } = world.stores.NavAgent.hidden;
  const filter = filterOf(world, agent, mesh);
  const isSimple = filter.isUniform && legKind[agent] !== LEG_VIA;
  if (isSimple && !couldShorten(world, agent, gains, remaining[agent], legX[agent], legY[agent])) return GLANCE_STEPS;
  if (isCutShort(world, agent)) return 0;
  const end = traceRoute(filter, remainingRoute(world, agent) ?? [], 'corridorFunnel').at(-1);
  // In lengths of the cheapest ground, which may cost nothing.
  const length = end && Math.min(Number.MAX_VALUE, end.cost / filter.leastRate);
  if (
    end &&
    length &&
    couldShorten(
      world,
      agent,
      filter.isUniform ? gains : gains.map(({ box }) => ({ box, limit: Infinity })),
      length,
      end.x,
      end.y,
    )
  )
    requestRoute(world, agent);
  return REVIEW_STEPS;
}

/** Goes on with the reviews for about so many search steps, and returns the work done. */
export function reviewRoutes(world: World, reviews: Map<number, Review>, allowance: number): number {
  const { present, hidden } = world.stores.NavAgent;
  let work = 0;
  for (const [number, pass] of reviews) {
    const known = use(world, AgentMeshes).get(number);
    const mesh = known?.isFree ? undefined : known?.mesh;
    for (; mesh && pass.left > 0 && work < allowance; pass.left--) {
      const agent = pass.last < pass.maxId ? pass.last + 1 : 1;
      pass.last = agent;
      if (present[agent] && hidden.mesh[agent] === number && isUnderWay(world, agent) && !isWaiting(world, agent))
        work += review(world, agent, mesh, pass.gains);
    }
    if (!mesh || pass.left === 0) reviews.delete(number);
  }
  return Math.ceil(work);
}
