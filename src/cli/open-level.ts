import { type Command, Option } from 'commander';
import type { Level } from '../formats/level.ts';
import { COORDINATE_KINDS, FORMATS, type FormatOptions, formatOptionFields, READINGS } from '../formats/options.ts';
import { readLevel } from '../formats/read.ts';
import { nonNegativeNumber, positiveNumber } from './arguments.ts';
import { readInput, resolveFile } from './files.ts';

function appendNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())];
}

/** Gives a command a flag for each of the {@link FormatOptions}. */
export function addFormatOptions(command: Command): Command {
  return command
    .optionsGroup('How to read the file:')
    .addOption(new Option('--format <name>', 'the format, if the content does not show it').choices(FORMATS))
    .addOption(new Option('--as <kind>', 'what the polygons are').choices(READINGS))
    .addOption(new Option('--up <axis>', 'OBJ, glTF: the up axis').choices(['y', 'z']))
    .option('--scale <factor>', 'OBJ, glTF, WKT, GeoJSON: multiplies every length', positiveNumber)
    .addOption(new Option('--coordinates <kind>', 'WKT, GeoJSON: longitude and latitude, or lengths').choices(COORDINATE_KINDS))
    .option('--margin <length>', 'WKT, GeoJSON: the open ground around obstacles', nonNegativeNumber)
    .option('--blocking-layers <names>', 'Tiled, Godot: the layers that block, parted by commas', appendNames)
    .option('--blocking-property <name[=value]>', 'Tiled, GeoJSON: the property of what blocks');
}

/** Reads the level in a file on disk. Flags that are not {@link FormatOptions} are passed over. */
export function openLevel(path: string, flags: FormatOptions): Promise<Level> {
  const { name, bytes } = readInput(path);
  const options = Object.fromEntries(Object.entries(flags).filter(([key]) => key in formatOptionFields));
  return readLevel(bytes, name, { ...options, resolve: resolveFile });
}
