// The planner's side of its contract with the kernel: where an agent stands, and the leg that it is to walk.
import type { World } from '../../components/world.ts';
import { blockSize } from '../../kernel/arena.ts';
import { LEG_NONE } from '../../kernel/assembly/protocol.ts';
import type { GroundPoint } from '../../math/point.ts';
import { type Location, NONE } from '../../navigation/surface.ts';

/** Room on top of a corridor for the portals that lead back to it when the agent is pushed aside. */
const SPARE_PORTALS = 6;
const WORD = 4;

/**
 * Stands an agent on a surface, given by the address of the kernel's copy. `foothold` is the surface's nearest point: an agent
 * that is not there yet walks to it first. Without one the agent is in free space.
 */
export function setFoothold(world: World, agent: number, surface: number, foothold?: Location): void {
  const { hidden } = world.stores.NavAgent;
  const { x, y } = world.ground.position;
  const dx = foothold ? foothold.x - x[agent] : 0;
  const dy = foothold ? foothold.y - y[agent] : 0;
  hidden.surface[agent] = surface;
  hidden.polygon[agent] = foothold?.polygon ?? NONE;
  hidden.footX[agent] = foothold?.x ?? x[agent];
  hidden.footY[agent] = foothold?.y ?? y[agent];
  hidden.footGap[agent] = Math.sqrt(dx * dx + dy * dy);
  hidden.edgeRoom[agent] = 0;
  hidden.wallRoom[agent] = 0;
  hidden.calm[agent] = 0;
  hidden.aimRoom[agent] = 0;
  hidden.cornerEdge[agent] = NONE;
}

/** Gives an agent a leg of one of the LEG_ kinds. `portals` lead from its polygon to the one that holds `end`. */
export function setLeg(world: World, agent: number, kind: number, portals: ArrayLike<number>, end: GroundPoint): void {
  const { hidden } = world.stores.NavAgent;
  const isOnMesh = hidden.polygon[agent] !== NONE;
  writeCorridor(world, agent, portals, isOnMesh ? blockSize((1 + portals.length + SPARE_PORTALS) * WORD) / WORD - 1 : 0);
  hidden.legKind[agent] = kind;
  hidden.legX[agent] = end.x;
  hidden.legY[agent] = end.y;
  hidden.legHeight[agent] = end.height;
  hidden.aimRoom[agent] = 0;
  hidden.cornerEdge[agent] = NONE;
  hidden.drift[agent] = 0;
  hidden.calm[agent] = 0;
}

/** Forgets how an agent fared on the way to its last goal. */
export function resetHeadway(world: World, agent: number): void {
  const { headway, stallTime, huddle, huddleRim } = world.stores.NavAgent.hidden;
  headway[agent] = 0;
  stallTime[agent] = 0;
  huddle[agent] = 0;
  huddleRim[agent] = 0;
}

export function clearLeg(world: World, agent: number): void {
  writeCorridor(world, agent, [], 0);
  const { legKind, aimRoom } = world.stores.NavAgent.hidden;
  legKind[agent] = LEG_NONE;
  aimRoom[agent] = 0;
}

/** The portals that an agent has yet to pass, in walking order. */
export function readCorridor(world: World, agent: number): Int32Array {
  const { corridor, corridorLength } = world.stores.NavAgent.hidden;
  const bottom = corridor[agent] / WORD + 1;
  return world.ecs.arena.int32.slice(bottom, bottom + corridorLength[agent]).reverse();
}

/** How many portals an agent's corridor has room for. It decides when a pushed agent asks for a new route, so it is saved. */
export function corridorCapacity(world: World, agent: number): number {
  const address = world.stores.NavAgent.hidden.corridor[agent];
  return address === 0 ? 0 : world.ecs.arena.int32[address / WORD];
}

/** Replaces an agent's corridor and nothing else. */
export function writeCorridor(world: World, agent: number, portals: ArrayLike<number>, capacity: number): void {
  const { arena } = world.ecs;
  const { corridor, corridorLength } = world.stores.NavAgent.hidden;
  const oldCapacity = corridorCapacity(world, agent);
  if (capacity !== oldCapacity) {
    const address = capacity === 0 ? 0 : arena.allocate((1 + capacity) * WORD);
    arena.release(corridor[agent], (1 + oldCapacity) * WORD);
    corridor[agent] = address;
  }
  corridorLength[agent] = portals.length;
  if (capacity === 0) return;
  const words = arena.int32;
  const header = corridor[agent] / WORD;
  words[header] = capacity;
  for (let i = 0; i < portals.length; i++) words[header + portals.length - i] = portals[i];
}

/** Gives each portal of an agent's corridor its number from a table, unless that is NONE for any. Says whether it has. */
export function renumberCorridor(world: World, agent: number, numbers: Int32Array): boolean {
  const { corridor, corridorLength } = world.stores.NavAgent.hidden;
  const words = world.ecs.arena.int32;
  const bottom = corridor[agent] / WORD + 1;
  const top = bottom + corridorLength[agent];
  for (let word = bottom; word < top; word++) if (numbers[words[word]] === NONE) return false;
  for (let word = bottom; word < top; word++) words[word] = numbers[words[word]];
  return true;
}

/** Calls `visit` with each agent that the kernel has something to say about, in order of id, and clears its SIGNAL_ bits. */
export function takeSignals(world: World, visit: (agent: number, signals: number) => void): void {
  const { present, hidden } = world.stores.NavAgent;
  const end = Math.min(world.ecs.entityIndex.maxId + 1, world.ecs.idLimit);
  for (let agent = world.kernel.nextSignal(0, end); agent < end; agent = world.kernel.nextSignal(agent + 1, end)) {
    const signals = hidden.signals[agent];
    hidden.signals[agent] = 0;
    if (present[agent]) visit(agent, signals);
  }
}
