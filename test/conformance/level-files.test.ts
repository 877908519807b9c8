// Every map, mesh, model and plan in the shared data, against what its table of sources says of it.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { type LevelFlags, openLevelWorld } from '../../src/cli/level-world.ts';
import { openLevel } from '../../src/cli/open-level.ts';
import { toMeters } from '../../src/formats/index.ts';
import { addAgent, findPath, getMapInfo, getMapMesh, isTargetReached, step, type World } from '../../src/index.ts';
import { readGroundPoint, toWorldPoint } from '../../src/math/point.ts';
import { createRandom, randiRange } from '../../src/math/random.ts';
import { isPointInRing } from '../../src/math/ring.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

const LEVEL_FILE = /\.(?:map|mesh|tm[xj]|tsx|tx|json|obj|glb|wkt|geojson)$/;

/** The files that the table lists, each with its description. Godot's have tests of their own. */
function listFiles() {
  const sections = readFileSync(sharedPath('data/SOURCES.md'), 'utf8').split(/^## /m).slice(1);
  return sections
    .flatMap((section) =>
      [...section.matchAll(/^\| `(.+?)` \|.*\| (.+) \|$/gm)].map(([, name, holds]) => ({
        file: section.split('\n')[0] + name,
        holds,
      })),
    )
    .filter(({ file }) => LEVEL_FILE.test(file) && !file.startsWith('godot/'));
}

const open = (file: string, flags: Partial<LevelFlags> = {}) => openLevelWorld(sharedPath('data', file), { radius: 0, ...flags });

function sumOf(text: string, pattern: RegExp) {
  const found = [...text.matchAll(new RegExp(pattern, 'g'))];
  return found.length > 0 ? found.reduce((sum, [, count]) => sum + Number(count), 0) : undefined;
}

/** How the table words each of our counts, by format. */
const WORDINGS: Record<string, Record<string, RegExp>> = {
  movingai: { width: /(\d+)×/, height: /×(\d+)/, passableCells: /(\d+) `\.`/, blockedCells: /(\d+) `[@T]`/ },
  polyanya: { vertices: /(\d+) vertices/, walkableFaces: /(\d+) (?:triangles|polygons|(?:\(triangles\) )?walkable)/ },
  obj: { vertices: /(\d+) vertices/, faces: /(\d+) faces/, triangles: /(\d+) triangles/ },
  gltf: { nodes: /(\d+) node\b/, primitives: /(\d+) primitive/, vertices: /(\d+) vertices/, triangles: /(\d+) triangles/ },
  wkt: { polygons: /(\d+) outer ring/, holes: /(\d+) holes?/, coordinates: /(\d+) coordinates/ },
  geojson: {
    features: /(\d+) features/,
    lines: /(\d+) LineString/,
    polygons: /(\d+) Polygon/,
    points: /(\d+) Point/,
    buildings: /(\d+) tagged/,
  },
  tiled: {
    width: /(\d+)×/,
    height: /×(\d+)/,
    chunks: /(\d+) chunks/,
    tileLayers: /(\d+) tile layer/,
    cells: /(\d+) non-empty/,
    flippedCells: /(\d+) flipped/,
    tileSets: /(\d+) tileset/,
    tiles: /(\d+) tiles,/,
    objects: /(\d+) (?:point|rectangle|ellipse|polygon|polyline|template|text|tile(?=,|$))/,
    templates: /(\d+) template/,
  },
};

/** The longest of some routes between the middles of polygons. */
function findCrossing(world: World, radius: number) {
  const { vertices, polygons } = getMapMesh(world, { radius });
  const random = createRandom(1);
  const somewhere = () => {
    const corners = polygons[randiRange(random, 0, polygons.length - 1)].map((at) =>
      readGroundPoint('corner', vertices[at], world.up),
    );
    const mean = (axis: 'x' | 'y' | 'height') => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length;
    return toWorldPoint({ x: mean('x'), y: mean('y'), height: mean('height') }, world.up);
  };
  const pairs = Array.from({ length: 12 }, () => [somewhere(), somewhere()]);
  const routes = pairs.map(([from, to]) => findPath(world, from, to, { radius }));
  const best = routes.filter(({ status }) => status === 'complete').sort((a, b) => b.length - a.length)[0];
  if (best.length > 0) return best;
  // A floor of one polygon is crossed from corner to corner.
  return findPath(world, vertices[0], vertices[2], { radius });
}

describeShared('the shared maps, meshes, models and plans', () => {
  const files = listFiles();

  it.each(files)('$file has the counts and the area noted for it', async ({ file, holds }) => {
    const { format, counts, triangles } = await openLevel(sharedPath('data', file), {});
    for (const [name, wording] of Object.entries(WORDINGS[format])) {
      const noted = sumOf(holds, wording);
      if (noted !== undefined) expect(counts[name], name).toBe(noted);
    }
    expect(Object.keys(counts)).not.toEqual([]);
    const area = sumOf(holds, /area ([\d.]+)/) ?? counts.passableCells;
    if (area === undefined || triangles) return;
    const info = getMapInfo((await open(file)).world);
    expect(Math.abs(info.area - area)).toBeLessThan(0.0051);
    const parts = sumOf(holds, /(\d+) connected part/);
    if (parts !== undefined) expect(info.islandCount).toBe(parts);
  });

  it.each(files.filter(({ holds }) => !/^(?:tileset|object template)/.test(holds)))(
    'agents cross $file both ways',
    async ({ file }) => {
      const radius = file.startsWith('tiled/') ? 1 : 0.2;
      const { world } = await open(file, { radius });
      const { points, length } = findCrossing(world, radius);
      expect(length).toBeGreaterThan(5 * radius);
      const maxSpeed = 7 * radius;
      const [start, end] = [points[0], points[points.length - 1]];
      const there = addAgent(world, { position: start, target: end, radius, maxSpeed });
      const back = addAgent(world, { position: end, target: start, radius, maxSpeed, avoidanceEnabled: false });
      const haveArrived = () => [there, back].map((agent) => isTargetReached(world, agent));
      for (let time = 0; time < (1.5 * length) / maxSpeed + 10 && haveArrived().includes(false); time += 0.1) step(world, 0.1);
      expect(haveArrived()).toEqual([true, true]);
    },
  );

  it('gives the same level for a Tiled map in any encoding, and in XML or JSON', async () => {
    const names = files.map(({ file }) => file);
    const twins = names.flatMap((name) =>
      [name.replace(/\.tmx$/, '.tmj'), name.replace(/\.tmx$/, '.json')]
        .filter((twin) => twin !== name && names.includes(twin))
        .map((twin) => [name, twin]),
    );
    const encodings = files.filter(({ holds }) => holds.includes('161 non-empty')).map(({ file }) => file);
    expect([twins.length, encodings.length]).toEqual([3, 5]);
    for (const group of [...twins, encodings]) {
      const [first, ...others] = await Promise.all(group.map(async (file) => getMapInfo((await open(file)).world).area));
      for (const area of others) expect(area / first).toBeCloseTo(1, 4);
    }
  });

  it.each([
    ['BUW', [12.57, 36.49], [22, 36.49], 1e-9],
    ['aknz_evac', [530.15, 1762.46], [530.15, 1774.66], 1e-9],
    ['SiB2023_entrance_jupedsim', [-1864.57, -83.91], [-1764.4, -116.18], 0.25],
  ])('has the straight route noted for %s', async (name, from, to, slack) => {
    const { status, length } = findPath((await open(`floorplans/${name}.wkt`)).world, from, to);
    expect(status).toBe('complete');
    expect(length - Math.hypot(to[0] - from[0], to[1] - from[1])).toBeLessThanOrEqual(slack);
  });

  it('has routes of nearly one length to two near goals past the shortcut', async () => {
    const { world } = await open('floorplans/corner_with_shortcut.wkt');
    const [near, far] = [15, 15.2].map((y) => findPath(world, [11.43, 0.44], [27.93, y]));
    expect([near.status, far.status]).toEqual(['complete', 'complete']);
    expect(Math.abs(near.length - far.length)).toBeLessThanOrEqual(0.2);
  });

  it.each(files.filter(({ holds }) => /[1-9]\d* tagged/.test(holds)))(
    'keeps routes out of the buildings of $file',
    async ({ file }) => {
      const { world, level } = await open(file, { radius: 0.2 });
      const origin = level.origin ?? expect.unreachable();
      const footprints = JSON.parse(readFileSync(level.file, 'utf8'))
        .features.filter(({ properties }) => properties?.building)
        .map(({ geometry }) => geometry.coordinates[0].map(([longitude, latitude]) => toMeters(origin, { longitude, latitude })));
      const corners = getMapMesh(world, { radius: 0.2 }).vertices.map(([x, y]) => ({ x, y }));
      const { points } = findCrossing(world, 0.2);
      const middles = points.slice(1).map(({ x, y }, at) => ({ x: (x + points[at].x) / 2, y: (y + points[at].y) / 2 }));
      expect([...corners, ...middles].filter((point) => footprints.some((ring) => isPointInRing(point, ring)))).toEqual([]);
    },
  );
});

describeShared('the shared drawings', () => {
  it.each<[string, Partial<LevelFlags>, number]>([
    ['ISO-Bottleneck.dxf', {}, 220],
    ['ISO-Office.dxf', {}, 204.91],
    ['SiB2023_entrance_jupedsim.dxf', { blockingLayers: ['entranceGates'] }, 62975.47],
    ['vadere-bottleneck.scenario', {}, 59.5],
  ])('%s has its area', async (name, flags, area) => {
    expect(getMapInfo((await open(`floorplans/${name}`, flags)).world, { radius: 0 }).area).toBeCloseTo(area, 2);
  });

  it('a shopping level of loose lines opens up once only its rooms block', async () => {
    const islandsWith = async (flags: Partial<LevelFlags>) =>
      getMapInfo((await open('floorplans/Einkaufsebene.dxf', flags)).world, { radius: 0 }).islandCount;
    expect(await islandsWith({ blockingLayers: ['Raum_*'] })).toBeLessThan((await islandsWith({})) / 10);
  });

  it('a home drawn in Inkscape offers its rooms by name', async () => {
    const { level } = await open('floorplans/home.svg', { walkableLayers: ['binary_sensor.*'] });
    expect(level.objects.filter(({ part }) => part === 'walkable').map(({ name }) => name)).toContain('binary_sensor.garage');
  });

  it.each(['rimea8', 'rimea14'])('%s in the old XML of JuPedSim is refused by name', async (name) => {
    await expect(open(`floorplans/${name}_geometry.xml`)).rejects.toThrow(/JuPedSim's old XML/);
  });

  it("Godot's A* demo is walked round its tiles", async () => {
    const { world } = await open('godot/v4/demo-navigation-astar/game.tscn', { as: 'obstacles' });
    const { status, points } = findPath(world, [32, 32], [1100, 600], { radius: 10 });
    expect([status, points.length > 2]).toEqual(['complete', true]);
  });
});
