import { DEFAULT_PROCESSING, NodeProcessing, type Processing } from '../../components/tree/node.ts';
import { stopBit, type World } from '../../components/world.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import { derived, sortInTreeOrder, useDerived } from './links.ts';
import { callUser, userCode } from './user-code.ts';

/** A node's callbacks, all optional. One script can serve any number of nodes. */
export interface Script {
  /** The node has come to hang from the root. Its children follow. */
  enterTree?(world: World, entity: number): void;
  /** The node and its children are inside the tree. Called once, after theirs. */
  ready?(world: World, entity: number): void;
  /** The node is about to leave the tree or be freed. Its children have left, the last first. */
  exitTree?(world: World, entity: number): void;
  /** Called by `advance`, once a frame, after the steps. `delta` is the frame's length in seconds. */
  process?(world: World, entity: number, delta: number): void;
  /** Called at the start of each step. */
  physicsProcess?(world: World, entity: number, delta: number): void;
  /** What is set up wrongly on the node, for `getConfigurationWarnings`. */
  getConfigurationWarnings?(world: World, entity: number): readonly string[];
}

export const Scripts = /* @__PURE__ */ userCode<Script>('scripts');

type Callback = 'process' | 'physicsProcess';

const CallOrder = /* @__PURE__ */ derived<Record<Callback, number[]>>('callOrder');

export function processingOf(world: World, entity: number): Readonly<Processing> {
  return recordsOf(world, NodeProcessing).get(entity) ?? DEFAULT_PROCESSING;
}

/** Whether the entity's process mode lets it run just now. */
export function isRunning(world: World, entity: number): boolean {
  const { present, hidden } = world.stores.Transform;
  return present[entity] ? !(hidden.stops[entity] & stopBit(world)) : !world.clock.paused;
}

/** To be called when a script or a priority has changed. */
export function forgetCallOrder(world: World): void {
  use(world, CallOrder).value = undefined;
}

function orderCalls(world: World): Record<Callback, number[]> {
  const scripts = use(world, Scripts);
  const inside = scripts.entities().filter((entity) => world.stores.Node.hidden.isInside[entity]);
  sortInTreeOrder(world, inside);
  const list = (callback: Callback, priority: 'processPriority' | 'processPhysicsPriority'): number[] =>
    inside
      .filter((entity) => scripts.get(entity)?.[callback])
      .sort((a, b) => processingOf(world, a)[priority] - processingOf(world, b)[priority]);
  return { process: list('process', 'processPriority'), physicsProcess: list('physicsProcess', 'processPhysicsPriority') };
}

/** Calls the scripts of the nodes inside the tree, by priority and then in tree order. Nodes added meanwhile wait a turn. */
export function runScripts(world: World, callback: Callback, delta: number): void {
  const scripts = use(world, Scripts);
  if (scripts.size === 0) return;
  const entities = useDerived(world, CallOrder, orderCalls)[callback];
  const { generation } = world.ecs;
  const generations = entities.map((entity) => generation[entity]);
  const enabled = callback === 'process' ? 'processing' : 'physicsProcessing';
  entities.forEach((entity, index) => {
    if (generation[entity] !== generations[index] || !world.stores.Node.hidden.isInside[entity]) return;
    if (!processingOf(world, entity)[enabled] || !isRunning(world, entity)) return;
    callUser(world, () => scripts.get(entity)?.[callback]?.(world, entity, delta));
  });
}
