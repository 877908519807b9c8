import { type Command, InvalidArgumentError } from 'commander';
import type { World } from '../components/world.ts';
import { addLevel, entitiesOf } from '../formats/add-level.ts';
import { blameFile, describeAt } from '../formats/input/source.ts';
import type { Level } from '../formats/level.ts';
import type { FormatOptions } from '../formats/options.ts';
import { toLevelMesh } from '../formats/reading.ts';
import { createWorld } from '../world/create-world.ts';
import { updateMap } from '../world/maps/maps.ts';
import { resolveMap } from '../world/maps/resolve-map.ts';
import { nonNegativeNumber, positiveNumber } from './arguments.ts';
import { addFormatOptions, openLevel } from './open-level.ts';
import { type JsonFlag, jsonOption } from './report.ts';

/** The flags that `inspect`, `path` and `bake` share. */
export interface LevelFlags extends FormatOptions, JsonFlag {
  radius: number;
  agentHeight?: number;
  agentMaxClimb?: number;
  agentMaxSlope?: number;
  cellSize?: number;
}

/** A file's level, in a world of its own. */
export interface LevelWorld {
  level: Level;
  world: World;
  warnings: string[];
  /** The file, and those that it refers to. */
  inputs: string[];
}

/** Entities besides those of the level, such as the root and the map. */
const SPARE_ENTITIES = 16;

function slope(text: string): number {
  const degrees = nonNegativeNumber(text);
  if (degrees > 90) throw new InvalidArgumentError('Expected degrees from 0 to 90.');
  return degrees;
}

/** Gives a command its file and the {@link LevelFlags}. Add its own options first, so that help lists them first. */
export function addLevelOptions(command: Command): Command {
  command
    .argument('<file>', 'a map, mesh, scene, model or floor plan')
    .option('--radius <length>', 'the radius of the body that must fit', nonNegativeNumber, 0)
    .addOption(jsonOption());
  return addFormatOptions(command)
    .optionsGroup('How to bake a 3D model:')
    .option('--agent-height <length>', 'the headroom needed', positiveNumber)
    .option('--agent-max-climb <length>', 'the highest step', nonNegativeNumber)
    .option('--agent-max-slope <degrees>', 'the steepest slope', slope)
    .option('--cell-size <length>', 'the width of a voxel', positiveNumber);
}

/** The level with a mesh in place of a model's triangles. */
async function bakeModel(level: Level, flags: LevelFlags, warn: (cause: string) => void): Promise<Level> {
  const { radius, agentHeight, agentMaxClimb, agentMaxSlope, cellSize } = flags;
  const { triangles, ...rest } = level;
  if (!triangles) {
    if ((agentHeight ?? agentMaxClimb ?? agentMaxSlope ?? cellSize) !== undefined)
      warn('the options for a 3D model do not apply');
    if (level.mesh && !level.scene && radius > 0)
      warn('the radius makes no difference on a ready mesh; to keep clear of its borders, pass --as floor');
    return level;
  }
  const { bakeNavMesh3D } = await import('../navigation/bake3d/index.ts');
  const settings = { up: level.up, agentRadius: radius, agentHeight, agentMaxClimb, agentMaxSlope, cellSize };
  const mesh = blameFile(level.file, undefined, () => bakeNavMesh3D({ ...triangles, ...settings }));
  if (mesh.polygons.length > 0) return { ...rest, mesh: toLevelMesh(mesh, level.up) };
  warn(`no surface is wide and level enough to stand on, with ${level.up} up: see --up, --scale, and --as mesh`);
  return rest;
}

/** Reads a file, and puts its ground into a new world that is baked for exactly the radius asked for. */
export async function openLevelWorld(path: string, flags: LevelFlags): Promise<LevelWorld> {
  const inputs: string[] = [];
  const level = await openLevel(path, flags, inputs);
  const warnings = [...level.warnings];
  const baked = await bakeModel(level, flags, (cause) => warnings.push(describeAt(level.file, undefined, cause)));
  const world = createWorld({ up: level.up, capacity: entitiesOf(level) + SPARE_ENTITIES });
  if (flags.radius > 0) updateMap(world, resolveMap(world, undefined), { agentRadii: [flags.radius] });
  await addLevel(world, baked, { agents: false });
  return { level, world, warnings, inputs };
}
