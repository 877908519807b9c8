import { checkFunction, checkOptions, invalidArgument, WayfolkError } from '../errors.ts';
import { detectFormat } from './detect.ts';
import { type FileData, type FileResolver, ReadContext } from './input/context.ts';
import { fileError, type SourceFile } from './input/source.ts';
import type { Level, LevelContent } from './level.ts';
import { FORMATS, type Format, type FormatOptions, formatOptionFields } from './options.ts';

/** How to read a file, and how to reach the files that it refers to. */
export interface ReadOptions extends FormatOptions {
  /** Needed for external tile sets, templates, instanced scenes and buffers. */
  resolve?: FileResolver;
}

type Reader = (file: SourceFile, context: ReadContext) => LevelContent | Promise<LevelContent>;

interface FormatEntry {
  /** Loaded on first use, so that a page pays only for the formats that it opens. */
  load(): Promise<Reader>;
  options: readonly (keyof FormatOptions)[];
}

const READERS: Readonly<Partial<Record<Format, FormatEntry>>> = {
  obj: { load: async (): Promise<Reader> => (await import('./model/obj.ts')).readObj, options: ['as', 'up', 'scale'] },
  movingai: { load: async (): Promise<Reader> => (await import('./moving-ai.ts')).readMovingAi, options: ['as'] },
  polyanya: { load: async (): Promise<Reader> => (await import('./polyanya.ts')).readPolyanya, options: ['as'] },
};

function checkReadOptions(options: ReadOptions): void {
  checkOptions('readLevel', options, ['resolve', ...Object.keys(formatOptionFields)]);
  if (options.resolve !== undefined) checkFunction('resolve', options.resolve);
  for (const [key, schema] of Object.entries(formatOptionFields)) {
    const { error } = schema.safeParse(options[key as keyof FormatOptions]);
    if (error) throw new WayfolkError('invalid-argument', `${key}: ${error.issues[0].message}`);
  }
}

/**
 * Reads a map, mesh, scene or floor plan. The format is known by the content, or else by the extension of `fileName`.
 * A fault in the file rejects with a `WayfolkError` that names the file, the place and the cause.
 */
export async function readLevel(data: FileData, fileName: string, options: ReadOptions = {}): Promise<Level> {
  if (typeof fileName !== 'string') throw invalidArgument('fileName', 'a string', fileName);
  checkReadOptions(options);
  const { resolve, format: chosen, ...formatOptions } = options;
  const context = new ReadContext(formatOptions, resolve);
  const file = context.admit(fileName, data);
  if (file.bytes.length === 0) throw fileError(fileName, undefined, 'the file is empty');
  const format = chosen ?? detectFormat(file);
  const entry = format && READERS[format];
  if (!entry) throw fileError(fileName, undefined, `the format is not one of ${FORMATS.join(', ')}`, 'unsupported');
  for (const [key, value] of Object.entries(formatOptions)) {
    if (value === undefined || entry.options.includes(key as keyof FormatOptions)) continue;
    context.warn(fileName, undefined, `the option "${key}" does not apply to ${format} files`);
  }
  const content = await (await entry.load())(file, context);
  return { file: fileName, format, up: 'z', objects: [], counts: {}, ...content, warnings: context.warnings };
}
