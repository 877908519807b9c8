import type { AgentEvents } from '../../components/agent-events.ts';
import { raise } from '../../components/events.ts';
import { readGround, writeGround } from '../../components/ground.ts';
import { GOAL_NONE, type Passage, Passages } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { STATUS_IDLE, STATUS_MOVING, STATUS_ON_LINK, STATUS_PLANNING } from '../../kernel/assembly/protocol.ts';
import { type GroundPoint, toWorldPoint } from '../../math/point.ts';
import { distanceBetween } from '../../navigation/query/locate.ts';
import { pointBetween } from '../../navigation/query/simplify.ts';
import type { Crossing } from '../../navigation/search/terrain.ts';
import { clearLeg, resetHeadway, setFoothold } from '../crowd/legs.ts';
import { isHalted } from './halted.ts';
import { feetOf, unplace } from './placement.ts';
import { cancelRequest } from './requests.ts';
import { Itineraries, walk } from './routes.ts';
import { stageOf } from './stages.ts';

const AT_REST = { x: 0, y: 0, height: 0 };

/** Takes an agent off the surface at the start of a link. */
export function enterLink(world: World, agent: number, { link, entry, exit }: Crossing): void {
  const bare = ({ x, y, height }: GroundPoint): GroundPoint => ({ x, y, height });
  const last = readGround(world.ground.position, agent);
  const passage = { link: link.owner, entry: bare(entry), exit: bare(exit), hasEntered: false, last };
  recordsOf(world, Passages).set(agent, passage);
  cancelRequest(world, agent);
  clearLeg(world, agent);
  world.components.NavAgent.status[agent] = STATUS_ON_LINK;
  reachEnd(world, agent, passage, entry);
  raise(world, 'linkReached', agent, describe(world, passage, entry));
}

/** Moves the agents that are on links and have not been handed to the user, in order of id. */
export function crossLinks(world: World, dt: number): void {
  const passages = recordsOf(world, Passages);
  if (passages.size === 0) return;
  const { autoCrossLinks } = world.components.NavAgent;
  for (const [agent, passage] of [...passages].sort(([a], [b]) => a - b)) {
    if (autoCrossLinks[agent] && !isHalted(world, agent)) cross(world, agent, passage, dt);
    else writeGround(world.ground.velocity, agent, AT_REST);
  }
}

function cross(world: World, agent: number, passage: Passage, dt: number): void {
  const { maxSpeed, autoMove, pathDesiredDistance } = world.components.NavAgent;
  const from = feetOf(world, agent);
  const stride = maxSpeed[agent] * dt;
  // An agent that the user moves is never exactly anywhere.
  const near = autoMove[agent] ? 0 : pathDesiredDistance[agent];
  const hasEntered = passage.hasEntered || distanceBetween(from, passage.entry) <= near;
  const end = hasEntered ? passage.exit : passage.entry;
  const distance = distanceBetween(from, end);
  const to = distance <= stride ? end : pointBetween(from, end, stride / distance);
  writeGround(world.ground.velocity, agent, {
    x: (to.x - from.x) / dt,
    y: (to.y - from.y) / dt,
    height: (to.height - from.height) / dt,
  });
  if (autoMove[agent]) putFeet(world, agent, to);
  const isThere = distance <= Math.max(stride, near);
  if (isThere && hasEntered) leaveLink(world, agent, true);
  else
    recordsOf(world, Passages).set(agent, {
      ...passage,
      hasEntered: hasEntered || isThere,
      last: readGround(world.ground.position, agent),
    });
}

export function putFeet(world: World, agent: number, { x, y, height }: GroundPoint): void {
  writeGround(world.ground.position, agent, { x, y, height: height + world.components.NavAgent.pathHeightOffset[agent] });
}

/** Puts an agent back on the surface. At the link's far end it goes on with its route, if that is still good. */
export function leaveLink(world: World, agent: number, isAtEnd: boolean): void {
  const { columns, hidden } = world.stores.NavAgent;
  const passage = recordsOf(world, Passages).get(agent) as Passage;
  recordsOf(world, Passages).delete(agent);
  if (isAtEnd) reachEnd(world, agent, passage, passage.exit);
  raise(world, 'linkExited', agent, describe(world, passage, passage.exit));
  world.ground.velocity.height[agent] = 0;
  resetHeadway(world, agent);
  const itinerary = recordsOf(world, Itineraries).get(agent);
  const stage = stageOf(world, agent);
  if (isAtEnd && itinerary && stage) {
    setFoothold(world, agent, stage.address, itinerary.legs[1].start);
    walk(world, agent, itinerary.legs.slice(1), itinerary.lastKind);
    columns.status[agent] = STATUS_MOVING;
  } else {
    unplace(world, agent);
    columns.status[agent] = hidden.goal[agent] === GOAL_NONE ? STATUS_IDLE : STATUS_PLANNING;
  }
}

function reachEnd(world: World, agent: number, passage: Passage, end: GroundPoint): void {
  world.components.NavAgent.pathIndex[agent]++;
  raise(world, 'waypointReached', agent, { position: toWorldPoint(end, world.up), type: 'link', owner: passage.link });
}

function describe({ up }: World, { link, entry, exit }: Passage, end: GroundPoint): AgentEvents['linkReached'] {
  const ends = { linkEntryPosition: toWorldPoint(entry, up), linkExitPosition: toWorldPoint(exit, up) };
  return { position: toWorldPoint(end, up), type: 'link', owner: link, ...ends };
}
