import { documentError, type ParsedDocument, type ValuePath } from '../../formats/input/document.ts';
import { formatOptionFields } from '../../formats/options.ts';
import { type GroupDefinition, SCENARIO_LIMITS, type ScenarioDefinition, sizeOf } from './schema.ts';
import { suggest } from './validate.ts';

/** A value that has the right type but does not fit the rest of the file. */
type Fault = readonly [path: ValuePath, cause: string];

function given<Thing extends object>(thing: Thing, keys: readonly (keyof Thing & string)[]): string[] {
  return keys.filter((key) => thing[key] !== undefined);
}

function* exactlyOne<Thing extends object>(path: ValuePath, thing: Thing, keys: (keyof Thing & string)[]): Generator<Fault> {
  const found = given(thing, keys);
  if (found.length === 0) yield [path, `needs ${keys.map((key) => `"${key}"`).join(' or ')}`];
  if (found.length > 1) yield [[...path, found[1]], `cannot be given beside "${found[0]}"`];
}

function* nameFaults(path: ValuePath, kind: string, name: string | undefined, things: object): Generator<Fault> {
  if (name === undefined || Object.hasOwn(things, name)) return;
  yield [path, `there is no ${kind} ${JSON.stringify(name)}: ${suggest(name, Object.keys(things))}`];
}

function* mapFaults({ map }: ScenarioDefinition): Generator<Fault> {
  if (!map) return;
  yield* exactlyOne(['map'], map, ['walkable', 'file']);
  const [option] = given(map, Object.keys(formatOptionFields) as (keyof typeof formatOptionFields)[]);
  if (option && !map.file) yield [['map', option], 'applies only to a "file"'];
  if (map.file && map.walls.length > 0)
    yield [['map', 'walls'], 'cannot be added to a "file": draw them as thin "blocked" rings'];
}

function* startFaults(path: ValuePath, group: GroupDefinition): Generator<Fault> {
  const { positions, spawn, count, rate, from, until } = group;
  yield* exactlyOne(path, group, ['positions', 'spawn']);
  if (spawn && count === undefined && rate === undefined) yield [[...path, 'spawn'], 'needs a "count" or a "rate" beside it'];
  if (positions && count !== undefined && count !== positions.length) {
    yield [[...path, 'count'], `is ${count}, but there are ${positions.length} positions`];
  }
  if (until === undefined) return;
  if (rate === undefined || positions || count !== undefined) {
    yield [[...path, 'until'], 'applies only to a "spawn" with a "rate" and no "count"'];
  }
  if (until < from) yield [[...path, 'until'], `lies before "from", which is ${from}`];
}

function* goalFaults(path: ValuePath, group: GroupDefinition, definition: ScenarioDefinition): Generator<Fault> {
  const goals = ['target', 'targets', 'exits'] as const;
  if (group.journey.length === 0 || given(group, goals).length > 0) yield* exactlyOne(path, group, [...goals]);
  for (const [index, stage] of group.journey.entries()) yield* exactlyOne([...path, 'journey', index], stage, ['target', 'area']);
  for (const [index, name] of group.exits?.entries() ?? []) {
    yield* nameFaults([...path, 'exits', index], 'exit', name, definition.exits);
  }
  const size = sizeOf(group, definition.duration);
  if (group.targets && group.targets.length !== size) {
    yield [[...path, 'targets'], `has ${group.targets.length} points for ${size} agents`];
  }
}

function* faultsOf(definition: ScenarioDefinition): Generator<Fault> {
  yield* mapFaults(definition);
  const names = new Set<string | undefined>();
  for (const [index, group] of definition.groups.entries()) {
    if (group.name !== undefined && names.has(group.name)) yield [['groups', index, 'name'], 'another group has the same name'];
    names.add(group.name);
    yield* startFaults(['groups', index], group);
    yield* goalFaults(['groups', index], group, definition);
  }
  for (const [index, event] of definition.events.entries()) {
    yield* exactlyOne(['events', index], event, ['close', 'open']);
    yield* nameFaults(['events', index, 'close'], 'door', event.close, definition.doors);
    yield* nameFaults(['events', index, 'open'], 'door', event.open, definition.doors);
  }
}

/** Refuses a run that is too large to end. `duration` may override the file's. */
export function checkSize(document: ParsedDocument, { groups, timeStep }: ScenarioDefinition, duration: number): void {
  const refuse = (path: string, things: string, limit: number): never => {
    throw documentError(
      document,
      [path],
      `more than ${limit.toLocaleString('en')} ${things}, which is the limit`,
      'limit-exceeded',
    );
  };
  const { agents, steps } = SCENARIO_LIMITS;
  if (groups.reduce((sum, group) => sum + sizeOf(group, duration), 0) > agents) refuse('groups', 'agents', agents);
  if (duration / timeStep > steps) refuse('timeStep', `steps in ${duration} s`, steps);
}

/** Refuses what the schema cannot see: names that lead nowhere, and keys that need or exclude each other. */
export function checkConsistency(document: ParsedDocument, definition: ScenarioDefinition): void {
  for (const [path, cause] of faultsOf(definition)) throw documentError(document, path, cause);
  checkSize(document, definition, definition.duration);
}
