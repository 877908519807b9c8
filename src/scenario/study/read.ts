import { WayfolkError } from '../../errors.ts';
import { type FileData, type FileResolver, toBytes } from '../../formats/input/context.ts';
import { documentError, type ParsedDocument, type ValuePath } from '../../formats/input/document.ts';
import { baseName, describeMissing, joinPath } from '../../formats/input/paths.ts';
import { type Place, reasonOf } from '../../formats/input/source.ts';
import { readScenarioDocument, type Scenario, stemOf } from '../file/read.ts';
import { suggest, toDocument, validate } from '../file/validate.ts';
import { MOST_RUNS, type StudyDefinition, studySchema } from './schema.ts';
import { entriesAsWritten } from './written-order.ts';

type Container = Record<string, unknown> | unknown[];

/** `.key`, `[0]`, `[*]` or `["any key"]`. */
const STEP = /(?:^|\.)([^.[\]]+)|\[(\d+|\*)\]|\["([^"]*)"\]/gy;
/** The parts of a scenario whose keys are the user's names: the schema cannot tell a misspelt one from a new one. */
const NAMED_PARTS = ['exits', 'doors', 'speedAreas'];

const refusal = (cause: string): WayfolkError => new WayfolkError('invalid-argument', cause);

function parsePath(path: string): string[] {
  const steps = [...path.matchAll(STEP)];
  if (path === '' || steps.map(([text]) => text).join('') !== path)
    throw refusal('expected a path such as groups[0].agent.maxSpeed');
  if (path === 'seed') throw refusal('the seed is varied by "seeds"');
  return steps.map(([, key, index, quoted]) => key ?? index ?? quoted);
}

/** In a list a step is an index, or the `name` of an item. */
function indexIn(list: readonly unknown[], step: string): number {
  const names = list.map((item) => (item as { name?: unknown } | null)?.name);
  const index = /^\d+$/.test(step) ? Number(step) : names.indexOf(step);
  if (index >= 0 && index < list.length) return index;
  if (index >= 0) throw refusal(`there is no item ${step} in a list of ${list.length}, counted from 0`);
  throw refusal(
    `no item is named "${step}": ${suggest(
      step,
      names.filter((name) => typeof name === 'string'),
    )}`,
  );
}

function withValueAt(target: unknown, steps: readonly string[], value: unknown): unknown {
  if (steps.length === 0) return value;
  const [step, ...rest] = steps;
  const container = (target ?? {}) as Container;
  if (typeof container !== 'object') throw refusal(`there is no "${step}" inside ${JSON.stringify(container)}`);
  if (Array.isArray(container)) {
    const chosen = step === '*' ? undefined : indexIn(container, step);
    return container.map((item, index) => ((chosen ?? index) === index ? withValueAt(item, rest, value) : item));
  }
  const entries = new Map(Object.entries(container));
  for (const key of step === '*' ? entries.keys() : [step]) entries.set(key, withValueAt(entries.get(key), rest, value));
  return Object.fromEntries([...entries].filter(([, item]) => item !== null));
}

/** A copy of a scenario's JSON with one value replaced. `*` stands for every item, and a value of null removes the key. */
export function withSetting(scenario: unknown, path: string, value: unknown): unknown {
  const steps = parsePath(path);
  const [part, name] = steps;
  const names = NAMED_PARTS.includes(part) && name !== undefined && Object.keys(Object(Object(scenario)[part]));
  if (names && name !== '*' && !names.includes(name)) throw refusal(`there is no "${name}" in ${part}: ${suggest(name, names)}`);
  return withValueAt(scenario, steps, value);
}

/** One combination of parameter values, with all that is needed to run it on another machine. */
export interface StudyCase {
  /** A value for each of the study's parameters. Lists and objects are given as JSON. */
  readonly values: readonly (string | number | boolean)[];
  /** The scenario's JSON with those values set. It may be invalid, and then its runs fail. */
  readonly scenario: unknown;
  /** The map file and those that it refers to, by their paths from the scenario's folder. */
  readonly files: ReadonlyMap<string, Uint8Array>;
}

/** A scenario over seeds and parameter values. Each case is run with each seed. */
export interface Study {
  readonly name: string;
  readonly description?: string;
  /** The path of the file that holds the scenario. */
  readonly scenarioFile: string;
  readonly unit: string;
  readonly parameters: readonly string[];
  /** The names of the scenario's exits, lines and areas, each in the order of its file. */
  readonly places: Readonly<Record<'exits' | 'lines' | 'areas', readonly string[]>>;
  readonly seeds: readonly number[];
  readonly cases: readonly StudyCase[];
  readonly warnings: readonly string[];
}

/** One value of one parameter: what it is called, and what it sets. */
interface Choice {
  label: string | number | boolean;
  settings: { path: string; value: unknown; place: ValuePath }[];
}

function choicesOf(study: ParsedDocument, name: string, parameter: StudyDefinition['parameters'][string]): Choice[] {
  if (Array.isArray(parameter)) {
    return parameter.map((value) => ({
      label: typeof value === 'object' ? JSON.stringify(value) : (value as Choice['label']),
      settings: [{ path: name, value, place: ['parameters', name] }],
    }));
  }
  return entriesAsWritten(study, ['parameters', name], parameter).map(([label, settings]) => ({
    label,
    settings: Object.entries(settings).map(([path, value]) => ({ path, value, place: ['parameters', name, label, path] })),
  }));
}

function checkDistinct(study: ParsedDocument, path: ValuePath, values: readonly unknown[]): void {
  const seen = new Set<unknown>();
  for (const [index, value] of values.entries()) {
    if (seen.has(value)) throw documentError(study, [...path, index], 'is in the list twice');
    seen.add(value);
  }
}

/** Every way to take one choice of each parameter, with the last parameter changing fastest. */
function combine(study: ParsedDocument, { parameters }: StudyDefinition, seeds: number): Choice[][] {
  let combinations: Choice[][] = [[]];
  for (const [name, parameter] of entriesAsWritten(study, ['parameters'], parameters)) {
    const choices = choicesOf(study, name, parameter);
    checkDistinct(
      study,
      ['parameters', name],
      choices.map(({ label }) => label),
    );
    if (combinations.length * choices.length * seeds > MOST_RUNS) {
      const cause = `makes more than ${MOST_RUNS.toLocaleString('en')} runs, which is the limit`;
      throw documentError(study, ['parameters', name], cause, 'limit-exceeded');
    }
    combinations = combinations.flatMap((earlier) => choices.map((choice) => [...earlier, choice]));
  }
  return combinations;
}

function applyChoices(study: ParsedDocument, base: unknown, choices: readonly Choice[]): unknown {
  let scenario = base;
  for (const { path, value, place } of choices.flatMap(({ settings }) => settings)) {
    try {
      scenario = withSetting(scenario, path, value);
    } catch (error) {
      throw documentError(study, place, reasonOf(error));
    }
  }
  return scenario;
}

async function openBase(study: ParsedDocument, { scenario }: StudyDefinition, resolve: FileResolver): Promise<ParsedDocument> {
  if (typeof scenario !== 'string') {
    const placeOf = (path: ValuePath): Place | undefined => study.placeOf(['scenario', ...path]);
    return { fileName: study.fileName, value: { version: 1, ...scenario }, placeOf };
  }
  const path = joinPath(study.fileName, scenario);
  const data = await resolve(path);
  if (data === undefined) throw documentError(study, ['scenario'], describeMissing(path), 'not-found');
  return toDocument(data, path);
}

function placesOf(scenario: ParsedDocument): Study['places'] {
  const namesAt = (...path: string[]): string[] => {
    const named = path.reduce((value, key) => Object(value)[key], scenario.value);
    return entriesAsWritten(scenario, path, Object(named)).map(([name]) => name);
  };
  return { exits: namesAt('exits'), lines: namesAt('measurements', 'lines'), areas: namesAt('measurements', 'areas') };
}

/** Reads one case as a worker will, noting the files that this takes. Cases share the bytes of a file through `cache`. */
async function tryCase(
  document: ParsedDocument,
  resolve: FileResolver,
  cache: Map<string, Uint8Array>,
): Promise<{ files: Map<string, Uint8Array>; read: Scenario | WayfolkError }> {
  const files = new Map<string, Uint8Array>();
  const noteFile = async (path: string): Promise<Uint8Array | undefined> => {
    const data = cache.get(path) ?? (await resolve(joinPath(document.fileName, path)));
    if (data === undefined) return undefined;
    if (!cache.has(path)) cache.set(path, toBytes(path, data));
    return files.set(path, cache.get(path) as Uint8Array).get(path);
  };
  try {
    return { files, read: await readScenarioDocument({ ...document, fileName: baseName(document.fileName) }, noteFile) };
  } catch (error) {
    if (error instanceof WayfolkError) return { files, read: error };
    throw error;
  }
}

/**
 * Reads a study and lays out its cases. It is refused only if no case can be read: a value that spoils some just fails their
 * runs.
 */
export async function readStudy(data: FileData | object, fileName: string, resolve: FileResolver): Promise<Study> {
  const document = toDocument(data, fileName);
  if (Object(document.value).groups) throw documentError(document, [], 'this is a scenario: a study names one under "scenario"');
  const definition = validate(document, studySchema);
  const { name = stemOf(fileName), description, seeds: given } = definition;
  const seeds = Array.isArray(given) ? given : Array.from({ length: given }, (_, index) => index + 1);
  checkDistinct(document, ['seeds'], seeds);
  const base = await openBase(document, definition, resolve);

  const cache = new Map<string, Uint8Array>();
  const cases: StudyCase[] = [];
  const warnings = new Set<string>();
  let firstError: WayfolkError | undefined;
  let unit: string | undefined;
  for (const choices of combine(document, definition, seeds.length)) {
    const scenario = applyChoices(document, base.value, choices);
    const { files, read } = await tryCase({ ...base, value: scenario }, resolve, cache);
    cases.push({ values: choices.map(({ label }) => label), scenario, files });
    if (read instanceof WayfolkError) firstError ??= read;
    else unit ??= read.unit;
    for (const warning of read instanceof WayfolkError ? [] : (read.level?.warnings ?? [])) warnings.add(warning);
  }
  if (unit === undefined) throw documentError(document, [], `no case can be run: ${firstError?.message}`, firstError?.code);
  const parameters = entriesAsWritten(document, ['parameters'], definition.parameters).map(([parameter]) => parameter);
  const places = placesOf(base);
  return { name, description, scenarioFile: base.fileName, unit, parameters, places, seeds, cases, warnings: [...warnings] };
}
