import { type Command, Option } from 'commander';
import { toDegrees } from '../formats/geographic.ts';
import type { Level } from '../formats/level.ts';
import { levelPointReader } from '../formats/level-point.ts';
import { ALGORITHMS, type PathAlgorithm } from '../kernel/navmesh/searcher.ts';
import type { Vector3 } from '../math/types.ts';
import { findPath } from '../world/navigation/find-path.ts';
import type { NavPath } from '../world/navigation/path.ts';
import { point, wholeNumber } from './arguments.ts';
import { addLevelOptions, type LevelFlags, openLevelWorld } from './level-world.ts';
import { alignRows, plainNumber, printResult, printWarnings } from './report.ts';

interface PathFlags extends LevelFlags {
  from: number[];
  to: number[];
  layers?: number;
  algorithm?: PathAlgorithm;
}

const STATUS_WORDS: Readonly<Record<NavPath['status'], string>> = {
  complete: 'complete',
  partial: 'partial: the goal cannot be reached, so the path ends as near to it as it can',
  'off-mesh': 'off-mesh: the start is too far from any walkable ground',
  'no-mesh': 'no-mesh: there is no walkable ground for this radius and these layers',
};

function describe({ status, length, cost, points }: NavPath, { up }: Level): string[] {
  const hasHeights = points.some((corner) => corner[up] !== 0);
  const spell = ({ x, y, z }: Vector3): string => (hasHeights ? [x, y, z] : [x, up === 'z' ? y : z]).map(plainNumber).join(',');
  if (points.length === 0) return alignRows({ status: STATUS_WORDS[status] });
  const rows = alignRows({
    status: STATUS_WORDS[status],
    length: plainNumber(length),
    cost: plainNumber(cost),
    points: points.length,
  });
  return [...rows, ...points.map((corner) => `  ${spell(corner)}`)];
}

async function findPathInFile(file: string, flags: PathFlags): Promise<void> {
  const { level, world, warnings } = await openLevelWorld(file, flags);
  const { radius, layers, algorithm } = flags;
  const [from, to] = [flags.from, flags.to].map(levelPointReader(level));
  const path = findPath(world, from, to, { radius, layers, algorithm });
  const { origin } = level;
  const places = origin && path.points.map((corner) => toDegrees(origin, corner));
  if (!flags.json) printWarnings(warnings);
  printResult(flags, { ...path, origin, places, warnings }, describe(path, level));
}

export function define(command: Command): void {
  command
    .requiredOption('--from <x,y>', 'the start: two ground axes, x,y,z, or longitude,latitude', point)
    .requiredOption('--to <x,y>', 'the goal', point)
    .option('--layers <mask>', 'the navigation layers to use (default: 1)', wholeNumber(0, 2 ** 32 - 1))
    .addOption(new Option('--algorithm <name>', 'the search (default: shortest)').choices(ALGORITHMS));
  addLevelOptions(command).action(findPathInFile);
}
