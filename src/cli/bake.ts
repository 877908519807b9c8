import { type Command, Option } from 'commander';
import { extensionOf } from '../formats/input/paths.ts';
import { describeAt, fileError } from '../formats/input/source.ts';
import type { LevelFormat } from '../formats/options.ts';
import { MESH_FORMATS, type MeshFormat, writeMesh } from '../formats/write-mesh.ts';
import { getMapInfo, getMapMesh } from '../world/maps/inspect.ts';
import { writeOutput } from './files.ts';
import { addLevelOptions, type LevelFlags, openLevelWorld } from './level-world.ts';
import { checkDistinctFiles, checkWritable } from './outputs.ts';
import { plainNumber, printResult, printWarnings } from './report.ts';

interface BakeFlags extends LevelFlags {
  out: string;
  outFormat?: MeshFormat;
}

/** The formats whose y runs down the screen. */
const SCREEN_FORMATS: readonly LevelFormat[] = ['godot', 'tiled', 'movingai', 'svg'];

function formatOf({ out, outFormat }: BakeFlags): MeshFormat {
  const format = outFormat ?? MESH_FORMATS.find((known) => known === extensionOf(out));
  if (format) return format;
  const cause = `the name must end in .${MESH_FORMATS.join(', .')}, unless --out-format is given`;
  throw fileError(out, undefined, cause, 'invalid-argument');
}

async function bakeFile(path: string, flags: BakeFlags): Promise<void> {
  const { out, radius } = flags;
  const format = formatOf(flags);
  checkWritable(out);
  const { level, world, warnings, inputs } = await openLevelWorld(path, flags);
  for (const [index, input] of inputs.entries())
    checkDistinctFiles({ [index === 0 ? 'the input' : `a file that ${level.file} refers to`]: input }, { out });
  const { area, polygonCount: polygons, islandCount, links } = getMapInfo(world, { radius });
  if (links.length > 0) warnings.push(describeAt(level.file, undefined, `skipped ${links.length} links: a mesh file holds none`));
  if (format === 'wkt' && islandCount > 1)
    warnings.push(describeAt(level.file, undefined, `the ground has ${islandCount} separate parts, and PedPy takes only one`));
  if (format === 'wkt' && level.floor?.walls.length && radius === 0)
    warnings.push(
      describeAt(level.file, undefined, 'walls of no thickness are lost in WKT: a small --radius keeps them as holes'),
    );
  if (!flags.json) printWarnings(warnings);
  if (polygons === 0)
    throw fileError(
      level.file,
      undefined,
      `there is no walkable ground${radius > 0 ? ` for a radius of ${radius}` : ''}`,
      'invalid-geometry',
    );

  const { up, origin } = level;
  const yDown = up === 'y' || SCREEN_FORMATS.includes(level.format);
  await writeOutput(out, writeMesh(getMapMesh(world, { radius }), format, { up, origin, yDown }));
  printResult(flags, { out, format, radius, area, polygons, warnings }, [
    `${out}: ${polygons} polygons, area ${plainNumber(area)}`,
  ]);
}

export function define(command: Command): void {
  command
    .requiredOption('--out <file>', `the mesh to write: .${MESH_FORMATS.join(', .')}`)
    .addOption(new Option('--out-format <name>', 'the format to write, if the name does not show it').choices(MESH_FORMATS));
  addLevelOptions(command).action(bakeFile);
}
