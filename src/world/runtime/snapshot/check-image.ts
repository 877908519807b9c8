// The checksum finds damage. This finds a snapshot that was written wrongly, before a restore could stop halfway through it.
import { checkBoolean, checkChoice, checkInteger, checkNonNegative } from '../../../errors.ts';
import { countMembers, type Layer, type State, type WorldImage } from './image.ts';

function demand(holds: boolean, fault: string): void {
  if (!holds) throw new Error(fault);
}

/** 1 for each id that is in use. */
export function livingIds({ generations, freeIds }: State): Uint8Array {
  const isLiving = new Uint8Array(generations.length).fill(1, 1);
  for (const id of freeIds) {
    demand(isLiving[id] === 1, `id ${id} cannot be free`);
    isLiving[id] = 0;
  }
  return isLiving;
}

function checkMembers(name: string, runs: Uint32Array, isLiving: Uint8Array): void {
  const rises = runs.every((bound, index) => bound <= isLiving.length && (index === 0 || bound > runs[index - 1]));
  demand(runs instanceof Uint32Array && runs.length % 2 === 0 && rises, `the members of ${name} are out of order`);
  for (let run = 0; run < runs.length; run += 2) {
    demand(!isLiving.subarray(runs[run], runs[run + 1]).includes(0), `a freed entity has ${name}`);
  }
}

function checkLayer({ columns, records, resources }: Layer, { members }: State, isLiving: Uint8Array): void {
  demand(
    [columns, records, resources].every((part) => part instanceof Map),
    'a part is missing',
  );
  for (const [component, fields] of columns) {
    const count = countMembers(members.get(component) ?? new Uint32Array());
    demand(fields instanceof Map, `${component} has no columns`);
    for (const [field, values] of fields) {
      demand(ArrayBuffer.isView(values) && [1, count].includes(values.length), `${component}.${field} has the wrong length`);
    }
  }
  for (const [name, byEntity] of records) {
    demand(byEntity instanceof Map && [...byEntity.keys()].every((entity) => isLiving[entity]), `a freed entity has ${name}`);
  }
}

/** Returns the image if its parts fit together. */
export function checkImage(image: WorldImage): WorldImage {
  const { state, plans, schemas, systems } = image;
  checkChoice('up', state.up, ['y', 'z']);
  checkNonNegative('time', state.clock.time);
  checkInteger('stepCount', state.clock.stepCount, 0, Number.MAX_SAFE_INTEGER);
  checkBoolean('paused', state.clock.paused);
  demand([schemas, systems.placed, systems.removed].every(Array.isArray), 'a list is missing');
  demand(
    [state.generations, state.freeIds].every((ids) => ids instanceof Uint32Array),
    'the entities are missing',
  );
  demand(state.members instanceof Map, 'the components are missing');
  const isLiving = livingIds(state);
  for (const [name, runs] of state.members) checkMembers(name, runs, isLiving);
  for (const layer of [state, plans]) checkLayer(layer, state, isLiving);
  return image;
}
