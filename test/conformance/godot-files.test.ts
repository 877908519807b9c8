import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { resolveFile } from '../../src/cli/files.ts';
import { addLevel, type Level, readLevel } from '../../src/formats/index.ts';
import {
  addAgent,
  createWorld,
  findPath,
  getMapInfo,
  getMapMesh,
  isTargetReached,
  step,
  WayfolkError,
  type World,
} from '../../src/index.ts';
import { readPoint } from '../../src/math/point.ts';
import { createRandom } from '../../src/math/random.ts';
import * as vec3 from '../../src/math/vec3.ts';
import { mutate } from '../support/mutation.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

const ROUNDS = Number(process.env.WAYFOLK_MUTATIONS ?? 12);

/** For each count of a level, how SOURCES.md states it. A statement may open with `3 × `, or have a number to each side. */
const STATEMENTS: Record<string, RegExp> = {
  vertices: /(?:(\d+) × )?Navigation\w+ (\d+) vertices/g,
  polygons: /(?:(\d+) × )?Navigation\w+ \d+ vertices \/ (\d+) polygon/g,
  outlines: /(?:(\d+) × )?Navigation\w+ [^;]*\/ (\d+) outline/g,
  curvePoints: /()Curve[23]D (\d+) points/g,
  cells: /(?:(\d+) × )?[\w/]*_data (\d+) cells/g,
  tiles: /; ()(\d+) tiles?(?:;| \|)/g,
  subtiles: /()(\d+) atlas tiles/g,
  bitmasks: /()(\d+) bitmasks/g,
  tileShapes: /()(\d+) tile collision polygon/g,
  tileFloors: /()(\d+) tile (?:with a )?navigation polygon/g,
  regions: /()(\d+) Navigation(?:Region|PolygonInstance|MeshInstance)/g,
  links: /()(\d+) NavigationLink/g,
  agents: /()(\d+) NavigationAgent/g,
  obstacles: /()(\d+) NavigationObstacle/g,
  paths: /()(\d+) Path[23]D/g,
  followers: /()(\d+) PathFollow/g,
};

function statedCounts(row: string) {
  const stated = Object.entries(STATEMENTS).map(([things, pattern]) => {
    const total = [...row.matchAll(pattern)].reduce((sum, [, times, count]) => sum + Number(times || 1) * Number(count), 0);
    return [things, total] as const;
  });
  // A polygon that belongs to a tile is no region's, and the cells of a tile set are its patterns, which are on no map.
  const others = [
    ...(/tile (with a )?navigation/.test(row) ? ['vertices', 'polygons', 'outlines'] : []),
    ...(row.includes('.tres` |') ? ['cells'] : []),
  ];
  return Object.fromEntries(stated.filter(([things, total]) => total > 0 && !others.includes(things)));
}

async function worldOf(level: Level) {
  const world = createWorld({ up: level.up, capacity: 512 });
  await addLevel(world, level, { agents: false });
  return world;
}

/** The longest path from the middle of the first polygon to the middle of another. */
function longestWalk(world: World) {
  const { vertices, polygons } = getMapMesh(world);
  const middles = polygons.map((polygon) =>
    vec3.divide(
      polygon.reduce((sum, index) => vec3.add(sum, readPoint('a vertex', vertices[index], world.up)), vec3.ZERO),
      polygon.length,
    ),
  );
  const paths = middles.map((to) => findPath(world, middles[0], to)).filter(({ status }) => status === 'complete');
  return paths.reduce((longest, path) => (path.length > longest.length ? path : longest));
}

describeShared('Godot files', () => {
  const rows = readFileSync(sharedPath('data/SOURCES.md'), 'utf8').split('\n');
  const names = readdirSync(sharedPath('data/godot'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.(tscn|tres|res|scn)$/.test(name),
  );
  const read = (name: string, data: Uint8Array = readFileSync(sharedPath('data/godot', name))) =>
    readLevel(data, sharedPath('data/godot', name), { resolve: resolveFile });

  test.each(names)('%s opens with the counts that are stated for it', async (name) => {
    const row = rows.find((line) => line.startsWith(`| \`${name}\``)) ?? '';
    const level = await read(name);
    expect(level.counts).toMatchObject(statedCounts(row));
    expect(
      level.warnings.filter((warning) => !/was not found|not a Godot scene|give no floor|share one map/.test(warning)),
    ).toEqual([]);
  });

  test.each(names)('%s goes into a world, and an agent crosses whatever floor it has', async (name) => {
    const level = await read(name);
    const world = await worldOf(level);
    const { area, unconnectedLinks } = getMapInfo(world);
    const { polygons = 0, tileFloors = 0, cells = 0 } = level.counts;
    expect([area > 0, unconnectedLinks]).toEqual([polygons > 0 || tileFloors * cells > 0, []]);
    if (area === 0) return;
    const { points, length } = longestWalk(world);
    const size = level.up === 'y' ? 0.25 : 4;
    const agent = addAgent(world, { position: points[0], target: points.at(-1), radius: size, maxSpeed: 8 * size });
    for (let time = 0; time < 2 + length / (4 * size) && !isTargetReached(world, agent); time += 1 / 30) step(world, 1 / 30);
    expect(isTargetReached(world, agent)).toBe(true);
  });

  test.each(names)('%s with faults gives a level that a world takes, or a WayfolkError that names a file', async (name) => {
    const random = createRandom(1);
    const bytes = readFileSync(sharedPath('data/godot', name));
    const faults: string[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const level = await read(name, mutate(random, bytes)).catch((error) => error);
      if (!(level instanceof Error)) getMapInfo(await worldOf(level));
      else if (!(level instanceof WayfolkError && level.message.startsWith(sharedPath())))
        faults.push(`${round}: ${level.stack}`);
    }
    expect(faults).toEqual([]);
  });
});
