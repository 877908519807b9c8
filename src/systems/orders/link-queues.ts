// Queues at off-mesh links: admission, where the others wait, and rerouting round a long wait.
//
// Those near an end of a link are ranked anew in each step by the way that they have left. As many as there is room for are
// called; the others stop in a loose fan, clear of the end, which is where those from the other side come down. While both sides
// wait, they take turns. Waiting agents stay in the crowd, so they step aside like any who stand.
import { type LinkTraversal, LinkTraversals } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { type Records, type Resource, recordsOf, use } from '../../ecs/resource.ts';
import { LEG_VIA } from '../../kernel/assembly/protocol.ts';
import type { Leg } from '../../kernel/navmesh/route.ts';
import { ALGORITHMS } from '../../kernel/navmesh/searcher.ts';
import type { GroundPoint } from '../../math/point.ts';
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { distanceBetween, norm } from '../../navigation/mesh/ring.ts';
import { hooksOf, stepsIn } from '../hooks.ts';
import { groundOf } from '../navigation/agent-meshes.ts';
import { announceRoute, isHalted, isUnderWay } from '../navigation/agent-state.ts';
import { filterOf, QuerySearcher } from '../navigation/destinations.ts';
import { isWaiting } from '../navigation/planner.ts';
import { feetOf, Itineraries, type Itinerary, nearestPointOf, throughDoors, walk } from '../navigation/routes.ts';
import { crossLinks } from './link-crossing.ts';

/** Radii from a link within which an agent counts as in its queue. */
const QUEUE_REACH = 60;
/** Radii that a queue leaves clear round the end, for those who come the other way. */
const CLEARING = 5;
/** Radii between those who wait. */
const QUEUE_SPACING = 3;
/** The most who are called to one end at a time. More would only jostle. */
const MOST_CALLED = 3;
/** How many in a row one side may send while the other waits, unless the link holds more. */
const TURN_LENGTH = 4;
/**
 * Seconds in which a waiting agent closes the way to where it is to stand, and without headway after which it stands where it is.
 */
const EASING = 0.3;
/** In radii of both: how far the one in front must be along a link before the next sets out. */
const HEADWAY = 1.1;

/** The end at which the last agent was admitted, and how many in a row were. */
const Turns: Records<{ readonly entry: GroundPoint; readonly count: number }> = { name: 'linkTurns', role: 'plan' };

/** What holds for one step: who is on each link, and who has been told to wait. */
const Traffic: Resource<{ step: number; users: Map<number, number[]>; held: Set<number> }> = {
  name: 'linkTraffic',
  role: 'cache',
  create: () => ({ step: -1, users: new Map(), held: new Set() }),
};

function addTo<Item>(lists: Map<number, Item[]>, key: number, item: Item): void {
  if (!lists.get(key)?.includes(item) && !lists.get(key)?.push(item)) lists.set(key, [item]);
}

function trafficOf(world: World): { users: Map<number, number[]>; held: Set<number> } {
  const traffic = use(world, Traffic);
  if (traffic.step === world.stepCount) return traffic;
  traffic.step = world.stepCount;
  traffic.users.clear();
  traffic.held.clear();
  for (const [agent, { link }] of recordsOf(world, LinkTraversals)) addTo(traffic.users, link, agent);
  return traffic;
}

function usersOf(world: World, link: number): [agent: number, traversal: LinkTraversal][] {
  const traversals = recordsOf(world, LinkTraversals);
  return (trafficOf(world).users.get(link) ?? []).flatMap((agent) => {
    const traversal = traversals.get(agent);
    return traversal?.link === link ? [[agent, traversal]] : [];
  });
}

/** Bodies of different sizes land at different places, so an end is known only by being the nearer one. */
function isSameEnd(end: GroundPoint, entry: GroundPoint, exit: GroundPoint): boolean {
  return distanceInSpace(end, entry) <= distanceInSpace(end, exit);
}

/** Whether one who is on a link keeps another from following: it is not far enough along, or it waits for room to land. */
function isInTheWay(world: World, leader: number, traversal: LinkTraversal, agent: number, entry: GroundPoint): boolean {
  const { radius, maxSpeed, avoidanceEnabled, avoidanceLayers, avoidanceMask, autoCrossLinks } = world.components.NavAgent;
  if (!avoidanceEnabled[agent] || !avoidanceEnabled[leader] || !(avoidanceMask[agent] & avoidanceLayers[leader])) return false;
  if (!autoCrossLinks[leader] || isHalted(world, leader) || !isSameEnd(traversal.entry, entry, traversal.exit)) return false;
  if (traversal.waited && !traversal.landing) return true;
  if (traversal.timeLeft !== undefined || maxSpeed[leader] === 0) return false;
  const along = (traversal.hasEntered ? 1 : -1) * distanceInSpace(feetOf(world, leader), traversal.entry);
  return along + distanceInSpace(feetOf(world, agent), entry) < HEADWAY * (radius[agent] + radius[leader]);
}

function capacityOf(world: World, link: number): number {
  return (world.stores.NavLink.present[link] && world.components.NavLink.capacity[link]) || Infinity;
}

function admit(world: World, agent: number, { link, end: entry }: Leg, exit: GroundPoint): boolean {
  const [traffic, users] = [trafficOf(world), usersOf(world, link)];
  if (traffic.held.has(agent) || users.length >= capacityOf(world, link)) return false;
  if (users.some(([leader, traversal]) => isInTheWay(world, leader, traversal, agent, entry))) return false;
  addTo(traffic.users, link, agent);
  if (capacityOf(world, link) === Infinity) return true;
  const turn = recordsOf(world, Turns).get(link);
  const count = turn && isSameEnd(turn.entry, entry, exit) ? turn.count + 1 : 1;
  recordsOf(world, Turns).set(link, { entry: { x: entry.x, y: entry.y, height: entry.height }, count });
  return true;
}

/** An agent whose route takes a link. */
interface Bound {
  readonly agent: number;
  readonly entry: GroundPoint;
  readonly exit: GroundPoint;
  /** Roughly the way to the entry. */
  readonly distance: number;
}

/**
 * By link, nearest first: the agents under way that are within some radii of the end of a leg, and next take a link that counts.
 */
function gatherBound(world: World, radii: number, counts: (link: number, legIndex: number) => boolean): Map<number, Bound[]> {
  const { present, columns, hidden } = world.stores.NavAgent;
  const { legKind, remaining } = hidden;
  const itineraries = recordsOf(world, Itineraries);
  const bound = new Map<number, Bound[]>();
  const end = itineraries.size === 0 ? 0 : Math.min(world.ecs.entityIndex.maxId + 1, present.length);
  for (let agent = 1; agent < end; agent++) {
    if (legKind[agent] !== LEG_VIA || remaining[agent] > radii * columns.radius[agent] + columns.pathDesiredDistance[agent])
      continue;
    // One that has no distance at which to take a link is led over it by something else, such as a lift.
    if (!present[agent] || columns.pathDesiredDistance[agent] === 0 || !(columns.maxSpeed[agent] > 0)) continue;
    const legs = itineraries.get(agent)?.legs ?? [];
    const index = legs.findIndex(({ link }) => link !== 0 && counts(link, 0));
    if (index < 0 || !counts(legs[index].link, index) || !isUnderWay(world, agent) || isHalted(world, agent)) continue;
    let distance = Math.max(remaining[agent], distanceBetween(feetOf(world, agent), legs[0].end));
    for (let leg = 1; leg <= index; leg++) distance += distanceBetween(legs[leg].start, legs[leg].end);
    const item = { agent, entry: legs[index].end, exit: legs[index + 1].start, distance };
    if (!bound.get(legs[index].link)?.push(item)) bound.set(legs[index].link, [item]);
  }
  for (const list of bound.values()) list.sort((a, b) => a.distance - b.distance || a.agent - b.agent);
  return bound;
}

/** Stops an agent at a distance from the entry, and backs it off if it is in the clearing. */
function hold(world: World, { agent, entry, distance }: Bound, stopAt: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const { wanted, position } = world.ground;
  trafficOf(world).held.add(agent);
  const top = columns.maxSpeed[agent] * hidden.speedScale[agent];
  const intrusion = CLEARING * columns.radius[agent] - distance;
  const speed = Math.max(0, distance - stopAt) / EASING;
  if (speed >= top) return;
  hidden.stallTime[agent] = 0;
  const [awayX, awayY] = [position.x[agent] - entry.x, position.y[agent] - entry.y];
  const [x, y] = intrusion > 0 ? [awayX, awayY] : [wanted.x[agent], wanted.y[agent]];
  const factor = norm(x, y) > 0 ? (intrusion > 0 ? Math.min(top, intrusion / EASING) : speed) / norm(x, y) : 0;
  wanted.x[agent] = factor * x;
  wanted.y[agent] = factor * y;
}

/** How many at one end of a link may come up to it. */
function countCalled(world: World, link: number, [head]: readonly Bound[], [rival]: readonly Bound[]): number {
  const [users, capacity] = [usersOf(world, link), capacityOf(world, link)];
  const isComing = ([, { entry }]: [number, LinkTraversal]): boolean => !isSameEnd(entry, head.entry, head.exit);
  const isThere = (one: Bound): boolean =>
    one.distance <= (CLEARING + 2 * QUEUE_SPACING) * world.components.NavAgent.radius[one.agent];
  const turn = recordsOf(world, Turns).get(link);
  if (turn && rival && isThere(rival) && capacity < Infinity) {
    const hasTurn = isSameEnd(turn.entry, head.entry, head.exit) === turn.count < Math.max(TURN_LENGTH, capacity);
    if (!hasTurn || !isThere(head)) return 0;
  }
  const isJammed = users.some(([, { waited, landing }]) => waited && !landing);
  if (users.length < capacity && !isJammed) return Math.min(MOST_CALLED, capacity - users.length);
  // The next may stand ready at the entry, unless somebody is to land there.
  return users.some(isComing) ? 0 : 1;
}

function holdQueues(world: World): void {
  if (world.stores.NavLink.count === 0) return;
  const { columns, hidden } = world.stores.NavAgent;
  for (const [link, bound] of gatherBound(world, QUEUE_REACH, (_, legIndex) => legIndex === 0)) {
    const isFirstSide = ({ entry }: Bound): boolean => isSameEnd(entry, bound[0].entry, bound[0].exit);
    const sides = [bound.filter(isFirstSide), bound.filter((one) => !isFirstSide(one))];
    const isBusy = usersOf(world, link).length > 0;
    for (const [side, queue] of sides.entries()) {
      const called = queue.length > 0 ? countCalled(world, link, queue, sides[1 - side]) : 0;
      // The floor that those in front take up, which fills a half ring round the clearing.
      let area = 0;
      for (const [rank, one] of queue.entries()) {
        const [clearing, spacing] = [CLEARING * columns.radius[one.agent], QUEUE_SPACING * columns.radius[one.agent]];
        if (rank >= called) {
          hold(world, one, Math.sqrt(clearing * clearing + (2 * area) / Math.PI));
          area += spacing * spacing;
        }
        if (isBusy && (rank >= called || one.distance <= clearing)) hidden.stallTime[one.agent] = 0;
      }
    }
  }
}

/** Seconds between two estimates of the waits. */
const WEIGHING_INTERVAL = 0.2;
/** How many agents may search for another way at each. */
const SEARCHES_PER_WEIGHING = 16;
/** An agent's own wait counts for this share, less so many seconds, so that it changes its way only for a clear gain. */
const LOYALTY = 0.85;
const PATIENCE = 0.5;

/** The seconds that a link costs an agent beyond walking its length, with so many bound for it who are nearer. */
function delayAt(world: World, link: number, { agent, entry, exit, distance }: Bound, ahead: number): number {
  const speed = world.components.NavAgent.maxSpeed[agent];
  const walking = distanceInSpace(entry, exit) / speed;
  const crossing = world.components.NavLink.duration[link] || walking;
  const rounds = Math.floor((usersOf(world, link).length + ahead) / capacityOf(world, link));
  return Math.max(0, rounds * crossing - distance / speed) + Math.max(0, crossing - walking);
}

/** Searches an agent's route again with the delays priced in, and has it take the new one if that leaves its link out. */
function reconsider(world: World, one: Bound, link: number, delays: ReadonlyMap<number, number>): void {
  const { agent } = one;
  const { maxSpeed, pathfindingAlgorithm, radius } = world.components.NavAgent;
  const [mesh, { legs, lastKind }] = [groundOf(world, agent), recordsOf(world, Itineraries).get(agent) as Itinerary];
  if (!mesh || isWaiting(world, agent)) return;
  const filter = filterOf(world, agent, mesh);
  const prices = new Map(Array.from(delays, ([owner, seconds]) => [owner, seconds * maxSpeed[agent]]));
  const [start, goal] = [nearestPointOf(world, agent), legs[legs.length - 1].end];
  const route = mesh.links.whilePriced(prices, () =>
    use(world, QuerySearcher).findRoute(filter, start, goal, ALGORITHMS[pathfindingAlgorithm[agent]]),
  );
  if (!route || route.some((leg) => leg.link === link)) return;
  walk(world, agent, throughDoors(mesh, route, radius[agent]), lastKind);
  announceRoute(world, agent);
}

/** Each agent counts only those ahead, so the back of a queue leaves and the front stays. That prevents oscillation. */
function weighWaits(world: World): void {
  const period = stepsIn(world, WEIGHING_INTERVAL);
  const { count, present, columns } = world.stores.NavLink;
  if (count === 0 || world.stepCount % period !== 0) return;
  const isSlow = (link: number): boolean =>
    present[link] === 1 && (columns.duration[link] > 0 || capacityOf(world, link) < Infinity);
  const slowLinks: number[] = [];
  for (let link = present.indexOf(1); link >= 0; link = present.indexOf(1, link + 1)) if (isSlow(link)) slowLinks.push(link);
  if (slowLinks.length === 0) return;
  const queues = gatherBound(world, Infinity, isSlow);
  const delayed = [...queues].flatMap(([link, bound]) =>
    bound.flatMap((one, rank) => {
      const delay = LOYALTY * delayAt(world, link, one, rank) - PATIENCE;
      return delay > 0 ? [{ one, link, delay }] : [];
    }),
  );
  const searches = Math.min(delayed.length, SEARCHES_PER_WEIGHING);
  const stride = Math.ceil(delayed.length / searches);
  for (let at = delayed.length - 1 - ((world.stepCount / period) % stride); at >= 0; at -= stride) {
    const { one, link, delay } = delayed[at];
    const delays = new Map([[link, delay]]);
    for (const { owner, starts, ends } of groundOf(world, one.agent)?.links.landed ?? []) {
      if (owner === link || !isSlow(owner)) continue;
      const distance = Math.min(...[starts[0], ends[0]].map((end) => distanceBetween(feetOf(world, one.agent), end)));
      delays.set(
        owner,
        delayAt(world, owner, { ...one, entry: starts[0], exit: ends[0], distance }, queues.get(owner)?.length ?? 0),
      );
    }
    reconsider(world, one, link, delays);
    const next = recordsOf(world, Itineraries)
      .get(one.agent)
      ?.legs.find((leg) => isSlow(leg.link))?.link;
    if (next && next !== link) addTo(queues, next, one);
  }
}

/** To be called by whatever can bring a link into a world. */
export function enableLinks(world: World): void {
  hooksOf(world).links = { weighWaits, holdQueues, admit, cross: crossLinks };
}
