import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import type { Resource } from '../../ecs/resource.ts';
import { corridorCapacity, readCorridor, writeCorridor } from '../crowd/legs.ts';
import { useExits } from './exit-sets.ts';

/** For each agent in order of id: its corridor's capacity, then its portals. Their number is in a column. */
function saveCorridors(_: true, world: World): Int32Array {
  const store = world.stores.NavAgent;
  let size = store.count;
  forEachEntity(world, store, (agent) => {
    size += store.hidden.corridorLength[agent];
  });
  const words = new Int32Array(size);
  let at = 0;
  forEachEntity(world, store, (agent) => {
    words[at++] = corridorCapacity(world, agent);
    words.set(readCorridor(world, agent), at);
    at += store.hidden.corridorLength[agent];
  });
  return words;
}

function loadCorridors(saved: unknown, world: World): true {
  const words = saved as Int32Array;
  let at = 0;
  forEachEntity(world, world.stores.NavAgent, (agent) => {
    const end = at + 1 + world.stores.NavAgent.hidden.corridorLength[agent];
    writeCorridor(world, agent, words.subarray(at + 1, end), words[at]);
    at = end;
  });
  return showExits(world);
}

function showExits(world: World): true {
  const store = world.stores.NavAgent;
  forEachEntity(world, store, (agent) => useExits(world, agent, store.hidden.exitSet[agent]));
  return true;
}

/** Carries what agents have in the kernel's memory through a snapshot. It has no value of its own. */
export const SavedCorridors: Resource<true, World> = {
  name: 'corridors',
  role: 'plan',
  create: showExits,
  save: saveCorridors,
  load: loadCorridors,
  dispose: (_, world) => forEachEntity(world, world.stores.NavAgent, (agent) => writeCorridor(world, agent, [], 0)),
};
