import { describe, expect, it } from 'vitest';
import * as wayfolk from '../../../src/index.ts';
import { curve2d } from '../../../src/math/index.ts';
import { createTown, runTown } from '../../support/town.ts';

const { addAgent, addRegion, createWorld, debugPalette, getDebugGeometry, getFloors, step } = wayfolk;

type Options = wayfolk.DebugGeometryOptions;

const NOTHING: Options = {
  ...{ mesh: false, borders: false, connections: false, links: false },
  ...{ obstacles: false, tiles: false, curves: false, agents: false },
};

const only = (world: wayfolk.World, options: Options) => getDebugGeometry(world, { ...NOTHING, ...options });

const box = (left: number, bottom: number, right: number, top: number) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

function sumOver(positions: Float32Array, size: number, measure: (item: Float32Array) => number) {
  let sum = 0;
  for (let at = 0; at < positions.length; at += size) sum += measure(positions.subarray(at, at + size));
  return sum;
}

const areaOf = ({ triangles }: wayfolk.DebugGeometry) =>
  sumOver(triangles.positions, 9, (p) => Math.abs((p[3] - p[0]) * (p[7] - p[1]) - (p[4] - p[1]) * (p[6] - p[0])) / 2);

const lengthOf = ({ lines }: wayfolk.DebugGeometry) =>
  sumOver(lines.positions, 6, (p) => Math.hypot(p[3] - p[0], p[4] - p[1], p[5] - p[2]));

/** The colours in use, in the order of their first use. */
function colorsOf({ colors }: wayfolk.DebugVertices) {
  const byte = (at: number) => Math.round(255 * colors[at]);
  const all = Array.from({ length: colors.length / 4 }, (_, i) => (byte(4 * i) << 16) | (byte(4 * i + 1) << 8) | byte(4 * i + 2));
  return [...new Set(all)];
}

/** Two regions that meet, of which one is dear, and an island. */
function createYards() {
  const world = createWorld();
  addRegion(world, { walkable: [box(0, 0, 10, 10)], blocked: [box(4, 4, 6, 6)] });
  addRegion(world, { walkable: [box(10, 0, 14, 10)], travelCost: 8 });
  addRegion(world, { walkable: [box(20, 0, 22, 2)] });
  return world;
}

describe('the map', () => {
  it('is filled once, with its borders and connections at their lengths', () => {
    const world = createYards();
    expect(areaOf(only(world, { mesh: 'region' }))).toBeCloseTo(96 + 40 + 4, 3);
    expect(areaOf(only(world, { mesh: 'region', radius: 0.5 }))).toBeCloseTo(wayfolk.getMapInfo(world, { radius: 0.5 }).area, 3);
    expect(lengthOf(only(world, { borders: true }))).toBeCloseTo(48 + 8 + 8, 3);
    expect(lengthOf(only(world, { connections: true }))).toBeCloseTo(10, 3);
  });

  it('is coloured by region, cost or island', () => {
    const colors = (mesh: Options['mesh']) => colorsOf(only(createYards(), { mesh }).triangles);
    expect(colors('region')).toHaveLength(3);
    expect(colors('island')).toHaveLength(2);
    expect(colors('cost').sort()).toEqual(debugPalette.cost.slice(1).sort());
  });

  it('tells working links from broken and disabled ones', () => {
    const world = createYards();
    wayfolk.addLink(world, { startPosition: [13, 1], endPosition: [21, 1] });
    wayfolk.addLink(world, { startPosition: [13, 1], endPosition: [90, 90] });
    wayfolk.addLink(world, { startPosition: [13, 2], endPosition: [21, 1], enabled: false });
    expect(colorsOf(only(world, { links: true }).lines)).toEqual([debugPalette.link, debugPalette.broken, debugPalette.disabled]);
  });

  it('has obstacles, tiles and curves where their transforms put them', () => {
    const world = createWorld();
    const ell = [...box(0, 0, 2, 1).slice(0, 3), [1, 1], [1, 2], [0, 2]];
    wayfolk.setTransform(world, wayfolk.addObstacle(world, { vertices: ell }), { scale: [2, 2, 2] });
    expect(areaOf(only(world, { obstacles: true }))).toBeCloseTo(12, 3);

    const tileMap = wayfolk.createTileMap({
      tileSet: wayfolk.createTileSet([{ navigation: 'cell' }]),
      grid: { cellSize: [2, 2] },
    });
    wayfolk.setCell(tileMap, 0, [1, 0], 0);
    wayfolk.addTileMap(world, { tileMap, position: [100, 0] });
    const xs = only(world, { tiles: true }).triangles.positions.filter((_, at) => at % 3 === 0);
    expect([Math.round(Math.min(...xs)), Math.round(Math.max(...xs))]).toEqual([102, 104]);

    const path = wayfolk.addPath(world, { curve: curve2d.create({ points: box(0, 0, 3, 4) }), position: [0, 50] });
    wayfolk.addPathFollow(world, { path, progress: 2 });
    const curves = only(world, { curves: true });
    expect(lengthOf(curves)).toBeCloseTo(10, 3);
    expect([...curves.points.positions.slice(-3)]).toEqual([2, 50, 0]);
  });

  it('stays sharp at map coordinates, by an origin of its own', () => {
    const world = createWorld();
    addAgent(world, { position: [5_000_000.123, -5_000_000.456] });
    const { origin, points } = getDebugGeometry(world);
    expect(origin.x + points.positions[0]).toBeCloseTo(5_000_000.123, 3);
    expect(origin.y + points.positions[1]).toBeCloseTo(-5_000_000.456, 3);
    expect(getDebugGeometry(createYards()).origin).toEqual({ x: 0, y: 0, z: 0 });
  });
});

describe('agents', () => {
  it('are coloured by speed, state or group', () => {
    const world = createWorld();
    addAgent(world, { position: [0, 20] });
    wayfolk.addToGroup(world, addAgent(world, { position: [0, 0], target: [9, 0] }), 'red');
    step(world, 0.1);
    const colors = (options: Options) => colorsOf(only(world, options).points);
    expect(colors({ agents: 'speed' })).toEqual([debugPalette.speed[0], debugPalette.speed.at(-1)]);
    expect(colors({ agents: 'state' })).toEqual([debugPalette.state.idle, debugPalette.state.moving]);
    expect(colors({ agents: 'group' })).toEqual([debugPalette.ungrouped, debugPalette.groups[0]]);
    expect(colors({ agents: 'group', groups: new Uint8Array(9).fill(2) })).toEqual([debugPalette.groups[2]]);
  });

  it('are drawn between their last two places, as advance says, unless they stand still', () => {
    const world = createWorld();
    const agent = addAgent(world, { position: [0, 0], target: [9, 0] });
    const { x } = world.components.Transform;
    step(world, 0.1);
    const before = x[agent];
    wayfolk.advance(world, 0.125, { timeStep: 0.1 });
    expect(getDebugGeometry(world).points.positions[0]).toBeCloseTo(before + 0.25 * (x[agent] - before), 6);
    expect(getDebugGeometry(world, { alpha: 0 }).points.positions[0]).toBeCloseTo(before, 6);
    wayfolk.setPaused(world, true);
    step(world, 0.1);
    expect(getDebugGeometry(world, { alpha: 0 }).points.positions[0]).toBeCloseTo(x[agent], 6);
  });

  it('show their paths, and when selected their corridor, neighbours and half-planes', () => {
    const world = createYards();
    const selected = addAgent(world, { position: [1, 5], target: [13, 5] });
    addAgent(world, { position: [2.5, 5] });
    step(world, 0.1);
    expect(lengthOf(only(world, { paths: true }))).toBeCloseTo(wayfolk.getCurrentNavigationPath(world, selected).length, 3);
    const { triangles, lines } = only(world, { selected });
    expect(colorsOf(triangles)).toEqual([debugPalette.path, debugPalette.halfPlane]);
    expect(colorsOf(lines)).toEqual(expect.arrayContaining([debugPalette.neighbor, debugPalette.halfPlane]));
  });

  it('make the density most opaque where they are thickest', () => {
    const world = createWorld();
    addAgent(world, { position: [0, 0] });
    wayfolk.addAgents(world, { positions: box(19.7, 9.7, 20.3, 10.3) });
    const { positions, colors } = only(world, { density: true }).triangles;
    const opacities = colors.filter((_, at) => at % 4 === 3);
    const peak = 3 * opacities.indexOf(Math.max(...opacities));
    expect([positions[peak], positions[peak + 1]]).toEqual([20, 10]);
  });

  it('lie in the spatial index in batches of four', () => {
    const world = createWorld();
    wayfolk.addAgents(world, { positions: Array.from({ length: 12 }, (_, x) => [x, 0.5]), target: [99, 0.5] });
    step(world, 0.1);
    expect(only(world, { spatialIndex: true }).triangles.positions).toHaveLength(3 * 2 * 9);
  });
});

describe('floors', () => {
  function addSlab(world: wayfolk.World, left: number, right: number, low: number, high = low) {
    const vertices = box(left, 0, right, 4).map(([x, z]) => [x, x === left ? low : high, z]);
    addRegion(world, { mesh: wayfolk.createNavMesh({ vertices, polygons: [[0, 1, 2, 3]] }) });
  }

  it('part ground that lies above other ground, and are drawn one at a time', () => {
    const world = createWorld({ up: 'y' });
    for (const height of [0, 3, 6]) {
      addSlab(world, 0, 10, height);
      addAgent(world, { position: [1, height + 2, 2], pathHeightOffset: 2 });
    }
    const floors = getFloors(world);
    expect(floors).toEqual([
      { height: 0, min: -Infinity, max: 1.5 },
      { height: 3, min: 1.5, max: 4.5 },
      { height: 6, min: 4.5, max: Infinity },
    ]);
    const { triangles, points } = getDebugGeometry(world, { floor: floors[1] });
    expect(new Set(triangles.positions.filter((_, at) => at % 3 === 1))).toEqual(new Set([3]));
    expect([...points.positions]).toEqual([1, 3, 2]);
  });

  it('leave a hillside whole', () => {
    const world = createWorld({ up: 'y' });
    addSlab(world, 0, 10, 0);
    addSlab(world, 10, 20, 0, 5);
    addSlab(world, 20, 30, 5);
    expect(getFloors(world)).toHaveLength(1);
  });
});

it('changes nothing in a world, nor in what becomes of it', () => {
  const [watched, left] = [createTown(30), createTown(30)];
  for (let count = 0; count < 30; count++) {
    const selected = wayfolk.getMapInfo(watched).agents[count];
    getDebugGeometry(watched, { paths: true, density: true, spatialIndex: true, agents: 'group', selected });
    expect(wayfolk.hashWorld(watched)).toBe(wayfolk.hashWorld(left));
    for (const world of [watched, left]) runTown(world, 1);
  }
});

it('draws the rest when an agent holds NaN', () => {
  const world = createYards();
  const selected = addAgent(world, { position: [1, 1], target: [9, 9] });
  addAgent(world, { position: [2, 2], target: [9, 9] });
  step(world, 0.1);
  world.components.Transform.x[selected] = Number.NaN;
  const { triangles, lines, points } = getDebugGeometry(world, { paths: true, density: true, spatialIndex: true, selected });
  expect([...triangles.positions, ...lines.positions, ...points.positions].every(Number.isFinite)).toBe(true);
  expect(points.radii.filter((radius) => radius > 0)).toHaveLength(1);
});

it("describes an entity by its columns, the user's among them", () => {
  const world = createTown(1);
  const description = wayfolk.describeEntity(world, wayfolk.getMapInfo(world).agents[0]);
  expect(Object.keys(description)).toEqual(['Transform', 'Velocity', 'NavAgent', 'Odometer']);
  expect(description.Odometer).toEqual({ distance: 0, arrivals: 0 });
});

it.each([
  [{ path: true }, 'did you mean "paths"'],
  [{ mesh: true }, 'mesh must be one of'],
  [{ floor: 1 }, 'floor must be { min, max }'],
  [{ alpha: 2 }, 'alpha must be'],
  [{ selected: 1 }, 'must have the component NavAgent'],
])('refuses %j', (options, message) => {
  expect(() => getDebugGeometry(createWorld(), options as Options)).toThrow(message);
});
