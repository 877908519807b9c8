import { checkFunction, checkOptions, invalidArgument } from '../../errors.ts';
import type { FileData, FileResolver } from '../../formats/input/context.ts';
import { documentError, type ParsedDocument } from '../../formats/input/document.ts';
import { baseName, describeMissing, joinPath } from '../../formats/input/paths.ts';
import type { Level } from '../../formats/level.ts';
import { levelPointReader } from '../../formats/level-point.ts';
import { readLevel } from '../../formats/read.ts';
import { checkConsistency } from './consistency.ts';
import { checkShapes } from './geometry.ts';
import { withPointsMoved } from './places.ts';
import { type ScenarioDefinition, scenarioSchema } from './schema.ts';
import { toDocument, validate } from './validate.ts';

/** A scenario that is ready to be run, any number of times. */
export interface Scenario {
  /** Its `name`, or else that of its file. */
  readonly name: string;
  /** Of length. */
  readonly unit: string;
  readonly definition: ScenarioDefinition;
  /** What `map.file` holds. */
  readonly level?: Level;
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

async function readMapFile(
  document: ParsedDocument,
  { map }: ScenarioDefinition,
  resolve?: FileResolver,
): Promise<Level | undefined> {
  if (!map?.file) return undefined;
  const { file, walkable: _walkable, blocked: _blocked, walls: _walls, agentRadii: _agentRadii, ...options } = map;
  const path = joinPath(document.fileName, file);
  const data = await resolve?.(path);
  if (data !== undefined && data !== null) return readLevel(data, path, { ...options, resolve });
  const cause = resolve ? describeMissing(path) : `reading ${path} needs the option "resolve"`;
  throw documentError(document, ['map', 'file'], cause, 'not-found');
}

export async function readScenarioDocument(document: ParsedDocument, resolve?: FileResolver): Promise<Scenario> {
  const written = validate(document, scenarioSchema);
  checkConsistency(document, written);
  const level = await readMapFile(document, written, resolve);
  const definition = level?.origin ? withPointsMoved(written, levelPointReader(level)) : written;
  checkShapes(document, definition, level?.up ?? 'z');
  const isInPixels = level?.up === 'z' && (level.format === 'tiled' || level.format === 'godot');
  const { name = stemOf(document.fileName), unit = isInPixels ? 'px' : 'm' } = definition;
  return { name, unit, definition, level, document };
}

/**
 * Reads and checks a scenario, and the map file that it names. `data` is the file's content, or the object that it would parse to.
 * A fault rejects with a `WayfolkError` that names the file, the place and the cause.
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
