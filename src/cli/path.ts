import { type Command, Option } from 'commander';
import { toDegrees, toMetres } from '../formats/geographic.ts';
import type { Level } from '../formats/level.ts';
import { boundsOf } from '../math/ring.ts';
import type { Vector3 } from '../math/types.ts';
import { ALGORITHMS, type PathAlgorithm } from '../navigation/search/navigator.ts';
import { findPath } from '../world/navigation/find-path.ts';
import type { NavPath } from '../world/navigation/path.ts';
import { point, wholeNumber } from './arguments.ts';
import { alignRows, plainNumber, printResult, printWarnings } from './report.ts';
import { addStageOptions, type StageFlags, stageFile } from './stage.ts';

interface PathFlags extends StageFlags {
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

/** A point in the level's lengths. One that lies in the level when read as a longitude and a latitude is taken as those. */
function toLevelPoint({ origin, floor, mesh }: Level, given: number[]): number[] {
  const [longitude, latitude, ...height] = given;
  if (!origin || Math.abs(longitude) > 360 || Math.abs(latitude) > 90) return given;
  const { x, y } = toMetres(origin, { longitude, latitude });
  const { minX, minY, maxX, maxY } = boundsOf(mesh?.vertices ?? floor?.walkable.flat() ?? []);
  const slack = Math.max(maxX - minX, maxY - minY);
  return x >= minX - slack && x <= maxX + slack && y >= minY - slack && y <= maxY + slack ? [x, y, ...height] : given;
}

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
  const { level, world, warnings } = await stageFile(file, flags);
  const { radius, layers, algorithm } = flags;
  const path = findPath(world, toLevelPoint(level, flags.from), toLevelPoint(level, flags.to), { radius, layers, algorithm });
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
  addStageOptions(command).action(findPathInFile);
}
