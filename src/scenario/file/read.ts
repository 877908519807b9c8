import { checkFunction, checkOptions, invalidArgument } from '../../errors.ts';
import type { FileData, FileResolver } from '../../formats/input/context.ts';
import type { ParsedDocument } from '../../formats/input/document.ts';
import { baseName } from '../../formats/input/paths.ts';
import type { Level } from '../../formats/level.ts';
import { checkConsistency, checkGroups, checkSize } from './consistency.ts';
import type { ScenarioDefinition } from './definition.ts';
import { checkDrawnStoreys } from './floors.ts';
import { checkHasArea } from './geometry.ts';
import { Places } from './places.ts';
import { resolveScenario } from './resolve.ts';
import { scenarioSchema } from './schema.ts';
import { readPlanFile, readStoreys, type Storey } from './storeys.ts';
import { toDocument, validate } from './validate.ts';

/** A scenario that is ready to be run, any number of times. */
export interface Scenario {
  /** Its `name`, or else that of its file. */
  readonly name: string;
  /** Of length. */
  readonly unit: string;
  readonly definition: ScenarioDefinition;
  /** What `map.file` holds, or the first file of a storey. */
  readonly level?: Level;
  /** In the order of the file, with each series spelt out. None if it has a `map`. */
  readonly storeys: readonly Storey[];
  /** @internal Where each shape is written, and its storey. */
  readonly places: Places;
  /** @internal For naming the place of a fault that shows only once the map is baked. */
  readonly document: ParsedDocument;
}

/** How to reach the files that a scenario refers to. */
export interface ReadScenarioOptions {
  resolve?: FileResolver;
}

/** A file's name without its folders and its extension. */
export function stemOf(fileName: string): string {
  return baseName(fileName).replace(/(?<=.)\.[^.]*$/, '');
}

export async function readScenarioDocument(document: ParsedDocument, resolve?: FileResolver): Promise<Scenario> {
  const written = validate(document, scenarioSchema);
  checkConsistency(document, written);
  const storeys = await readStoreys(document, written, resolve);
  const mapLevel = written.map && (await readPlanFile(document, ['map'], written.map, resolve));
  const places = new Places(document, storeys, mapLevel);
  const plans = Object.entries(written.storeys ?? {}).map(([key, plan]) => ({ path: ['storeys', key], plan }));
  for (const { path, plan } of written.map ? [{ path: ['map'], plan: written.map }] : plans) {
    for (const [index, ring] of plan.walkable?.entries() ?? [])
      checkHasArea(document, [...path, 'walkable', index], ring, places.up);
  }
  const definition = resolveScenario(places, written);
  checkGroups(document, definition);
  checkSize(document, definition, definition.duration);
  const level = mapLevel ?? storeys.find((storey) => storey.level)?.level;
  const isInPixels = level?.up === 'z' && (level.format === 'tiled' || level.format === 'godot');
  const { name = stemOf(document.fileName), unit = isInPixels ? 'px' : 'm' } = definition;
  const scenario = { name, unit, definition, level, storeys, places, document };
  checkDrawnStoreys(scenario);
  return scenario;
}

/**
 * Reads and checks a scenario, and the map files that it names. `data` is the file's content, or the object that it would parse
 * to. A fault rejects with a `WayfolkError` that names the file, the place and the cause.
 */
export async function readScenario(
  data: FileData | object,
  fileName = 'scenario',
  options: ReadScenarioOptions = {},
): Promise<Scenario> {
  if (typeof fileName !== 'string') throw invalidArgument('fileName', 'a string', fileName);
  checkOptions('readScenario', options, ['resolve']);
  if (options.resolve !== undefined) checkFunction('resolve', options.resolve);
  return readScenarioDocument(toDocument(data, fileName), options.resolve);
}

/** What the readers of the scenario's files skipped. */
export function fileWarnings({ level, storeys }: Scenario): string[] {
  return [...new Set([level, ...storeys.map((storey) => storey.level)])].flatMap((one) => one?.warnings ?? []);
}
