import { stopBit, type World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { hooksOf } from '../hooks.ts';
import { isMapActive } from '../maps/meshes.ts';
import { runOverEntities, workspaceOf } from './workspace.ts';

/** Speeds are distances over the time step, and their squares must fit in single precision. */
const SHORTEST_STEP = 1e-12;

function haltOnInactiveMaps(world: World): void {
  const { NavAgent, NavMap } = world.stores;
  forEachEntity(world, NavMap, (map) => {
    if (isMapActive(world, map)) return;
    forEachEntity(world, NavAgent, (agent) => {
      if (NavAgent.columns.map[agent] === map) NavAgent.hidden.active[agent] = 0;
    });
  });
}

/**
 * Begins the kernel's part of a step: sets aside agents that are paused or hold NaN, and follows those that were moved by hand.
 */
export function inspectAgents(world: World, dt: number): void {
  const workspace = workspaceOf(world);
  const { entityIndex, idLimit } = world.ecs;
  workspace.entityEnd = world.stores.NavAgent.count === 0 ? 0 : Math.min(entityIndex.maxId + 1, idLimit);
  workspace.slotCount = 0;
  workspace.hasCensus = false;
  workspace.isAnyoneAwake = false;
  workspace.hasNeighborLists = false;
  world.kernel.exports.beginStep(
    Math.max(dt, SHORTEST_STEP),
    world.stepCount,
    stopBit(world),
    workspace.entityEnd,
    world.defaultMap,
    world.up === 'y',
    hooksOf(world).speedAreasAddress?.(world) ?? 0,
  );
  runOverEntities(world, 'inspect');
  haltOnInactiveMaps(world);
}
