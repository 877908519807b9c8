import { raise } from '../../components/events.ts';
import { stopBit, type World } from '../../components/world.ts';
import { checkEntity, forEachEntity } from '../../ecs/entity.ts';
import { checkBoolean } from '../../errors.ts';
import { STOPS_WHILE_PAUSED, STOPS_WHILE_RUNNING } from '../../kernel/assembly/protocol.ts';
import { walk } from '../../systems/tree/links.ts';
import { isRunning } from '../../systems/tree/scripts.ts';

const INHERIT = 0;
/** By process mode. With no parent to inherit from, a node is pausable. */
const STOPS_OF_MODE = [STOPS_WHILE_PAUSED, STOPS_WHILE_PAUSED, STOPS_WHILE_RUNNING, 0, STOPS_WHILE_PAUSED | STOPS_WHILE_RUNNING];

function raisePause(world: World, entity: number): void {
  raise(world, isRunning(world, entity) ? 'unpaused' : 'paused', entity);
}

/** Works out when a node stops, from its process mode and its parent's, and passes a change on to those that inherit it. */
export function resolveStops(world: World, top: number): void {
  const { parent, processMode } = world.components.Node;
  const { stops } = world.stores.Transform.hidden;
  walk(world, top, (entity) => {
    const before = stops[entity];
    const inherits = processMode[entity] === INHERIT && parent[entity];
    stops[entity] = inherits ? stops[parent[entity]] : STOPS_OF_MODE[processMode[entity]];
    if ((before ^ stops[entity]) & stopBit(world)) raisePause(world, entity);
    return before !== stops[entity];
  });
}

/** Pauses the world, or lets it go on. Steps still run, for whatever has the process mode `always` or `whenPaused`. */
export function setPaused(world: World, paused: boolean): void {
  if (checkBoolean('paused', paused) === world.clock.paused) return;
  world.clock.paused = paused;
  const { stops } = world.stores.Transform.hidden;
  forEachEntity(world, world.stores.Node, (entity) => {
    if (stops[entity] === STOPS_WHILE_PAUSED || stops[entity] === STOPS_WHILE_RUNNING) raisePause(world, entity);
  });
}

/** Whether the world is paused. */
export function isPaused(world: World): boolean {
  return world.clock.paused;
}

/** Whether an entity is processed and simulated just now, given its process mode and whether the world is paused. */
export function canProcess(world: World, entity: number): boolean {
  checkEntity(world, 'entity', entity);
  return isRunning(world, entity);
}
