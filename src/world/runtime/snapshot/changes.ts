import type { World } from '../../../components/world.ts';
import { captureResources } from './capture.ts';
import type { State } from './image.ts';
import { isSameData } from './plain-data.ts';
import { columnsOf, holdsRows, membersOf, type NamedColumn } from './rows.ts';

/** The names of the components, records and resources whose state the restore will change. */
export function findChanges(world: World, state: State): Set<string> {
  const { stores, records, entityIndex, generation } = world.ecs;
  const changed = new Set<string>();
  for (const [name, store] of stores) {
    const runs = state.members.get(name) ?? new Uint32Array();
    const holds = (column: NamedColumn): boolean => holdsRows(column, runs, state.columns.get(name)?.get(column.name));
    const isSame =
      isSameData(membersOf(store, entityIndex.maxId + 1), runs) &&
      holdsGenerations(generation, state.generations, runs) &&
      columnsOf(store).every((column) => column.role !== 'state' || holds(column));
    if (!isSame) changed.add(name);
  }
  for (const name of new Set([...records.keys(), ...state.records.keys()])) {
    const slot = records.get(name);
    if (slot && slot.role !== 'state') continue;
    if (!adoptEqualRecords(slot?.byEntity ?? new Map(), state.records.get(name) ?? new Map())) changed.add(name);
  }
  const resources = captureResources(world, 'state');
  for (const name of [...resources.keys(), ...state.resources.keys()]) {
    if (!isSameData(resources.get(name), state.resources.get(name))) changed.add(name);
  }
  return changed;
}

function holdsGenerations(current: Uint32Array, saved: Uint32Array, runs: Uint32Array): boolean {
  for (let run = 0; run < runs.length; run += 2) {
    for (let id = runs[run]; id < runs[run + 1]; id++) if (current[id] !== saved[id]) return false;
  }
  return true;
}

/** Keeps the world's own object wherever a saved record equals it, for caches that go by identity. Tells whether all did. */
function adoptEqualRecords(current: Map<number, unknown>, saved: Map<number, unknown>): boolean {
  let equalCount = 0;
  for (const [entity, record] of saved) {
    if (!current.has(entity) || !isSameData(current.get(entity), record)) continue;
    saved.set(entity, current.get(entity));
    equalCount++;
  }
  return equalCount === saved.size && equalCount === current.size;
}
