import { type Command, Option } from 'commander';
import type { Level } from '../formats/level.ts';
import { COORDINATE_KINDS, FORMATS, type FormatOptions, formatOptionFields, READINGS } from '../formats/options.ts';
import { readLevel } from '../formats/read.ts';
import { nonNegativeNumber, positiveNumber } from './arguments.ts';
import { readInput, resolveFile } from './files.ts';

/** Commas part the names, unless a backslash stands before them. The readers join again what only together names a layer. */
function appendNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(/(?<!\\),/).map((name) => name.replaceAll('\\,', ',').trim())];
}

/** Gives a command a flag for each of the {@link FormatOptions}. */
export function addFormatOptions(command: Command): Command {
  return command
    .optionsGroup('How to read the file:')
    .addOption(new Option('--format <name>', 'the format, if the content does not show it').choices(FORMATS))
    .addOption(new Option('--as <kind>', 'what the polygons are').choices(READINGS))
    .addOption(new Option('--up <axis>', 'OBJ, glTF: the up axis').choices(['y', 'z']))
    .option('--scale <factor>', 'plans, OBJ, glTF: multiplies every length as written', positiveNumber)
    .addOption(
      new Option('--coordinates <kind>', 'WKT, GeoJSON, CSV: longitude and latitude, or lengths').choices(COORDINATE_KINDS),
    )
    .option('--margin <length>', 'plans, Godot: the open ground around obstacles', nonNegativeNumber)
    .option('--join-distance <length>', 'DXF, SVG: how near the ends of loose lines must be to join', nonNegativeNumber)
    .option(
      '--blocking-layers <names>',
      'plans, Tiled, Godot: the layers that block, parted by commas; * is any text',
      appendNames,
    )
    .option('--walkable-layers <names>', 'plans: the layers that are floor', appendNames)
    .option('--exit-layers <names>', 'plans: the layers that are exits', appendNames)
    .option('--distribution-layers <names>', 'plans: the layers where people start', appendNames)
    .option('--ignored-layers <names>', 'plans: the layers that are neither floor nor in the way', appendNames)
    .option('--blocking-property <name[=value]>', 'Tiled, GeoJSON, CSV: the property of what blocks');
}

/**
 * Reads the level in a file on disk, and adds the files read to `inputs`. Flags that are not {@link FormatOptions} are passed
 * over.
 */
export function openLevel(path: string, flags: FormatOptions, inputs: string[] = []): Promise<Level> {
  const { name, bytes } = readInput(path);
  const options = Object.fromEntries(Object.entries(flags).filter(([key]) => key in formatOptionFields));
  inputs.push(name);
  const resolve = (reference: string): Uint8Array | undefined => {
    const found = resolveFile(reference);
    if (found) inputs.push(reference);
    return found;
  };
  return readLevel(bytes, name, { ...options, resolve });
}
