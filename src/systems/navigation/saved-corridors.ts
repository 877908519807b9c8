import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import type { Resource } from '../../ecs/resource.ts';
import { corridorCapacity, writeCorridor } from '../crowd/legs.ts';
import { useExits } from './exit-sets.ts';

const WORD = 4;

/** For each agent in order of id: its corridor's capacity, then its portals as the kernel stacks them. */
function saveCorridors(_: true, world: World): Int32Array {
  const store = world.stores.NavAgent;
  const { corridor, corridorLength } = store.hidden;
  const memory = world.ecs.arena.int32;
  let size = store.count;
  forEachEntity(world, store, (agent) => {
    size += corridorLength[agent];
  });
  const words = new Int32Array(size);
  let at = 0;
  forEachEntity(world, store, (agent) => {
    words[at++] = corridorCapacity(world, agent);
    for (let portal = 1; portal <= corridorLength[agent]; portal++) words[at++] = memory[corridor[agent] / WORD + portal];
  });
  return words;
}

function loadCorridors(saved: unknown, world: World): true {
  const words = saved as Int32Array;
  const { corridorLength } = world.stores.NavAgent.hidden;
  const portals: number[] = [];
  let at = 0;
  forEachEntity(world, world.stores.NavAgent, (agent) => {
    const length = corridorLength[agent];
    portals.length = 0;
    for (let portal = length; portal > 0; portal--) portals.push(words[at + portal]);
    writeCorridor(world, agent, portals, words[at]);
    at += 1 + length;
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
