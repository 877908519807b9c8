import { expect, it } from 'vitest';
import { addLevel } from '../../src/formats/index.ts';
import { createWorld, getMapMesh } from '../../src/index.ts';
import { readScenario, startRun } from '../../src/scenario/index.ts';
import { binary, binaryFile, SQUARE, scene } from '../support/godot-files.ts';
import { type Files, polygonsOf, readFiles } from '../support/levels.ts';
import { finish } from '../support/scenarios.ts';
import { SAMPLES } from './samples.ts';

const RADIUS = 0.2;
const CORNERS = { vertices: binary.vectors2([0, 0, 9, 0, 9, 9]), polygons: binary.array(binary.ints(0, 1, 2)) };
const GODOT_SAMPLES: Files[] = [
  { 'level.tscn': scene(`${SQUARE}\n[node name="Floor" type="NavigationRegion2D"]\nnavigation_polygon = SubResource("square")`) },
  { 'floor.res': binaryFile([['NavigationPolygon', CORNERS]]) },
];

/** Two places on the ground axes, in the first polygon that a body can stand on. */
async function placesIn(files: Files) {
  const level = await readFiles(files);
  const world = createWorld({ up: level.up, capacity: 16 });
  await addLevel(world, level, { agentRadius: RADIUS });
  const [ring] = polygonsOf({ ...level, mesh: getMapMesh(world, { radius: RADIUS }) as never });
  const [a, b, c] = ring;
  return [
    [(4 * a.x + b.x + c.x) / 6, (4 * a.y + b.y + c.y) / 6],
    [(a.x + b.x + 4 * c.x) / 6, (a.y + b.y + 4 * c.y) / 6],
  ];
}

it.each([...SAMPLES, ...GODOT_SAMPLES].map((files) => [Object.keys(files)[0], files] as const))(
  'an agent walks on %s as the map of a scenario',
  async (name, files) => {
    const [from, target] = await placesIn(files);
    const groups = [{ agent: { radius: RADIUS }, positions: [from], target }];
    const resolve = (path: string) => files[path.replace('site/maps/', '')];
    const scenario = await readScenario({ version: 1, map: { file: `maps\\${name}` }, groups }, 'site/walk.json', { resolve });
    expect(finish(await startRun(scenario))).toMatchObject({ agents: 1, arrived: 1 });
  },
);
