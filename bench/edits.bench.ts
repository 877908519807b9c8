// What a change to the map costs: against Detour's TileCache, under a walking crowd, on a tile map, and when it is only tried
// out.
import { init, NavMeshQuery } from 'recast-navigation';
import { generateTileCache } from 'recast-navigation/generators';
import * as wayfolk from '../src/index.ts';
import { createRandom, randf, randiRange } from '../src/math/random.ts';
import { BLOCK, rectangle, type Spot, STREET, scaled, town } from './crowds/scenes.ts';
import { type WayfolkCrowd, warmUp, wayfolkCrowd } from './crowds/wayfolk.ts';
import { alternate, mean, printTable, type Side, time, timeInTurns } from './measure.ts';

const RADIUS = 0.25;
const square = (side: number): Spot[] => rectangle(-side / 2, -side / 2, side / 2, side / 2);
const build = (world: wayfolk.World, position: Spot, side: number): number =>
  wayfolk.addObstacle(world, { position, vertices: square(side), carve: true });

const FLOOR_SIDE = 200;
const BUILDINGS = 600;
const BUILDING_SIDE = 3;
const ROUNDS = 200;

/** The same endless run of places on the floor for whoever asks. */
function buildingSites(): () => Spot {
  const random = createRandom(1);
  return () => [5 + (FLOOR_SIDE - 10) * randf(random), 5 + (FLOOR_SIDE - 10) * randf(random)];
}

/** A side that puts up one more building and looks up a point beside it. The building is taken down again before the next. */
function oneMore<Handle>(
  name: string,
  add: (at: Spot) => Handle,
  remove: (handle: Handle) => void,
  query: (at: Spot) => void,
): Side {
  const nextSite = buildingSites();
  for (let count = 0; count < BUILDINGS; count++) add(nextSite());
  let last: Handle | undefined;
  return {
    name,
    before() {
      if (last !== undefined) remove(last);
      query([1, 1]);
    },
    run() {
      const site = nextSite();
      last = add(site);
      query(site);
    },
  };
}

function builtUpFloor(): { world: wayfolk.World; side: Side } {
  const world = wayfolk.createWorld({ capacity: BUILDINGS + 8 });
  wayfolk.addRegion(world, { walkable: [rectangle(0, 0, FLOOR_SIDE, FLOOR_SIDE)] });
  const side = oneMore(
    'Wayfolk',
    (at) => build(world, at, BUILDING_SIDE),
    (obstacle) => wayfolk.free(world, obstacle),
    (at) => wayfolk.getClosestPoint(world, at, { radius: RADIUS }),
  );
  return { world, side };
}

async function tileCacheSide(): Promise<Side> {
  await init();
  const positions = rectangle(0, 0, FLOOR_SIDE, FLOOR_SIDE).flatMap(([x, z]) => [x, 0, z]);
  const baked = generateTileCache(positions, [0, 2, 1, 0, 3, 2], {
    cs: 0.3,
    ch: 0.2,
    tileSize: 48,
    walkableRadius: 1,
    maxObstacles: 1024,
  });
  if (!baked.success) throw new Error(`Recast could not bake the floor: ${baked.error}`);
  const { tileCache, navMesh } = baked;
  const query = new NavMeshQuery(navMesh);
  const half = BUILDING_SIDE / 2 + RADIUS;
  const settle = <Result>(result: Result): Result => {
    while (!tileCache.update(navMesh).upToDate);
    return result;
  };
  return oneMore(
    'TileCache (WebAssembly)',
    ([x, z]) => settle(tileCache.addBoxObstacle({ x, y: 0, z }, { x: half, y: 1, z: half }, 0)).obstacle,
    (obstacle) => obstacle && settle(tileCache.removeObstacle(obstacle)),
    ([x, z]) => query.findClosestPoint({ x, y: 0, z }, { halfExtents: { x: 4, y: 1, z: 4 } }),
  );
}

async function againstTileCache(): Promise<void> {
  const sides = [await tileCacheSide(), builtUpFloor().side];
  timeInTurns(sides, ROUNDS, 10);
  const times = timeInTurns(sides, ROUNDS, 10).map(mean);
  printTable(
    `One more building among ${BUILDINGS}, and a query`,
    sides.map(({ name }, side) => ({ library: name, 'mean ms': times[side], ratio: times[side] / times[0] })),
  );
}

/** At each step, puts a building up in the middle of a random street or takes the last one down. */
function withEdits(crowd: WayfolkCrowd, blocks: number): Side {
  const random = createRandom(2);
  let building = 0;
  const run = (): void => {
    const site: Spot = [BLOCK * randiRange(random, 0, blocks) + STREET / 2, STREET + (BLOCK * blocks - STREET) * randf(random)];
    if (building) wayfolk.free(crowd.world, building);
    building = building ? 0 : build(crowd.world, site, 2);
    crowd.run();
  };
  return { name: 'edits', run };
}

function underCrowd(): void {
  const towns = [10, 40];
  const sides = towns.flatMap((blocks) => {
    const [steady, edited] = [0, 1].map(() => warmUp(wayfolkCrowd(town(scaled(5000), blocks))));
    return [steady, withEdits(edited, blocks)];
  });
  timeInTurns(sides, ROUNDS, 10);
  const times = timeInTurns(sides, ROUNDS, 10).map(mean);
  const added = (index: number): number => times[2 * index + 1] - times[2 * index];
  printTable(
    `${scaled(5000)} agents in a town, with a building put up or taken down at every step`,
    towns.map((blocks, index) => ({
      blocks: blocks * blocks,
      'steady ms': times[2 * index],
      'ms added': added(index),
      'in steady steps': added(index) / times[2 * index],
      'against the small town': added(index) / added(0),
    })),
  );
}

const [FLOOR, WALL] = [0, 1];
const TRIMMED = [-4, 4, 8, 8, 4, -4, -8, -8].map((x, corner, xs) => [x, xs[(corner + 6) % 8]]);
const PIXEL_RADIUS = { radius: 3 };

function tileMapSide(navigation: wayfolk.TileOptions['navigation'], side: number): Side & { polygons: number; buildMs: number } {
  const tileMap = wayfolk.createTileMap({ tileSet: wayfolk.createTileSet([{ navigation }, { collision: 'cell' }]) });
  for (let y = 0; y < side; y++)
    for (let x = 0; x < side; x++) wayfolk.setCell(tileMap, 0, [x, y], (x * 7 + y * y) % 23 ? FLOOR : WALL);
  const world = wayfolk.createWorld({ capacity: 1 });
  let [region, edits] = [0, 0];
  const buildMs = time(() => {
    region = wayfolk.addTileMap(world, { tileMap });
    wayfolk.getClosestPoint(world, [0, 0], PIXEL_RADIUS);
  });
  const run = (): void => {
    const cell = [10 + ((edits >> 1) % 29), 10 + ((edits >> 1) % 31)];
    wayfolk.setCell(tileMap, 0, cell, edits++ % 2 ? FLOOR : WALL);
    wayfolk.updateTileMap(world, region, tileMap);
    wayfolk.getClosestPoint(world, [0, 0], PIXEL_RADIUS);
  };
  return { name: `${side} × ${side}`, run, buildMs, polygons: wayfolk.getMapInfo(world, PIXEL_RADIUS).polygonCount };
}

function onTileMaps(): void {
  const kinds: Record<string, wayfolk.TileOptions['navigation']> = { whole: 'cell', 'trimmed corners': [TRIMMED] };
  const rows = Object.entries(kinds).flatMap(([tiles, navigation]) => {
    const sides = [50, 200].map((side) => tileMapSide(navigation, side));
    const times = alternate(sides, 60, 10);
    return sides.map(({ name, polygons, buildMs }, side) => ({
      tiles,
      cells: name,
      polygons,
      'build ms': buildMs,
      'edit ms': times[side],
      ratio: times[side] / times[0],
    }));
  });
  printTable('One cell of a tile map with scattered walls', rows);
}

function tryingOut(): void {
  const { world, side: edit } = builtUpFloor();
  const nextSite = buildingSites();
  for (let count = 0; count < BUILDINGS; count++) nextSite();
  const path = (options = {}): void => void wayfolk.findPath(world, [1, 1], [60, 60], { radius: RADIUS, ...options });
  const blocked = (): void => {
    const [x, y] = nextSite();
    path({ blocked: [square(BUILDING_SIDE).map(([dx, dy]) => [x + dx, y + dy])] });
  };
  const other = builtUpFloor().world;
  const saved = wayfolk.saveWorld(other);
  const rollBack = (): void => {
    wayfolk.restoreWorld(other, saved);
    wayfolk.getClosestPoint(other, [1, 1], { radius: RADIUS });
  };
  const editOther = (): void => {
    build(other, nextSite(), BUILDING_SIDE);
    wayfolk.getClosestPoint(other, [1, 1], { radius: RADIUS });
  };
  const sides = [
    { ...edit, name: 'an edit' },
    { name: 'a path', run: path },
    { name: 'a path with `blocked`', run: blocked },
    { name: 'a rollback', run: rollBack },
    { name: 'a rollback across an edit', before: editOther, run: rollBack },
  ];
  timeInTurns(sides, ROUNDS / 2, 20);
  const times = timeInTurns(sides, ROUNDS, 20).map(mean);
  printTable(
    'Trying a building out on the same floor',
    sides.map(({ name }, side) => ({ work: name, 'mean ms': times[side] })),
  );
}

const parts = { againstTileCache, underCrowd, onTileMaps, tryingOut };
for (const [name, part] of Object.entries(parts)) if (name.includes(process.env.BENCH_PART ?? '')) await part();
