// Takes agents off the mesh at a link, and puts them back. ../orders/link-queues.ts admits them, and link-crossing.ts moves them.

import type { AgentEvents } from '../../components/agent-events.ts';
import { raise } from '../../components/events.ts';
import { readGround, writeGround } from '../../components/ground.ts';
import { GOAL_NONE, type LinkTraversal, LinkTraversals } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { STATUS_ON_LINK } from '../../kernel/assembly/protocol.ts';
import type { Route } from '../../kernel/navmesh/route.ts';
import { type GroundPoint, toWorldPoint } from '../../math/point.ts';
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { hooksOf } from '../hooks.ts';
import { advance, displace, switchGoal, unplace } from './agent-state.ts';
import { cancelRequest } from './planner.ts';
import { clearLeg, Itineraries, resetHeadway, setNearestPoint, walk } from './routes.ts';

/** Takes an agent off the mesh at the link that ends the first leg of a route, unless it has to wait. */
export function enterLink(world: World, agent: number, [leg, { start: exit }]: Route): void {
  if (!hooksOf(world).links?.admit(world, agent, leg, exit)) return;
  const { link, end: entry } = leg;
  const duration = world.components.NavLink.duration[link];
  const bare = ({ x, y, height }: GroundPoint): GroundPoint => ({ x, y, height });
  const last = readGround(world.ground.position, agent);
  const traversal = {
    link,
    entry: bare(entry),
    exit: bare(exit),
    hasEntered: false,
    last,
    ...(duration > 0 && { timeLeft: duration }),
  };
  recordsOf(world, LinkTraversals).set(agent, traversal);
  cancelRequest(world, agent);
  clearLeg(world, agent);
  advance(world, agent, 'enteredLink');
  reachEnd(world, agent, traversal, entry);
  raise(world, 'linkReached', agent, describe(world, traversal, entry));
}

export function putFeet(world: World, agent: number, { x, y, height }: GroundPoint): void {
  writeGround(world.ground.position, agent, { x, y, height: height + world.components.NavAgent.pathHeightOffset[agent] });
}

/** Puts an agent back on the mesh. At the link's far end it goes on with its route, if that is still good. */
export function leaveLink(world: World, agent: number, isAtEnd: boolean): void {
  const traversal = recordsOf(world, LinkTraversals).get(agent) as LinkTraversal;
  recordsOf(world, LinkTraversals).delete(agent);
  if (isAtEnd) reachEnd(world, agent, traversal, traversal.exit);
  raise(world, 'linkExited', agent, describe(world, traversal, traversal.exit));
  world.ground.velocity.height[agent] = 0;
  resetHeadway(world, agent);
  const itinerary = recordsOf(world, Itineraries).get(agent);
  advance(world, agent, 'leftLink');
  if (isAtEnd && itinerary) {
    setNearestPoint(world, agent, itinerary.legs[1].start);
    walk(world, agent, itinerary.legs.slice(1), itinerary.lastKind);
    advance(world, agent, 'gotRoute');
  } else {
    unplace(world, agent);
    if (world.stores.NavAgent.hidden.goal[agent] !== GOAL_NONE) advance(world, agent, 'needsRoute');
  }
}

/** Takes an agent's goal and route away, and takes it off its link, so that it can be steered by hand. */
export function takeOver(world: World, agent: number): void {
  if (world.stores.NavAgent.hidden.goal[agent] !== GOAL_NONE) switchGoal(world, agent, GOAL_NONE);
  if (world.components.NavAgent.status[agent] === STATUS_ON_LINK) leaveLink(world, agent, false);
  advance(world, agent, 'steered');
}

/** Has an agent located anew, and its route planned anew: it is new, has jumped, or has another radius, layers or map. */
export function relocateAgent(world: World, agent: number): void {
  const traversal = recordsOf(world, LinkTraversals).get(agent);
  if (!traversal) displace(world, agent);
  else if (hasJumpedOff(world, agent, traversal.last)) leaveLink(world, agent, false);
  else unplace(world, agent);
}

/** While the user has an agent on a link, moving it is part of the crossing. */
function hasJumpedOff(world: World, agent: number, last: GroundPoint): boolean {
  const { autoCrossLinks, autoMove } = world.components.NavAgent;
  return (
    autoCrossLinks[agent] === 1 && autoMove[agent] === 1 && distanceInSpace(readGround(world.ground.position, agent), last) > 0
  );
}

function reachEnd(world: World, agent: number, traversal: LinkTraversal, end: GroundPoint): void {
  world.components.NavAgent.pathIndex[agent]++;
  raise(world, 'waypointReached', agent, { position: toWorldPoint(end, world.up), type: 'link', owner: traversal.link });
}

function describe({ up }: World, { link, entry, exit }: LinkTraversal, end: GroundPoint): AgentEvents['linkReached'] {
  const ends = { linkEntryPosition: toWorldPoint(entry, up), linkExitPosition: toWorldPoint(exit, up) };
  return { position: toWorldPoint(end, up), type: 'link', owner: link, ...ends };
}
