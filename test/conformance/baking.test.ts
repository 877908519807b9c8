import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { bakeNavMesh3D } from '../../src/bake3d.ts';
import { readLevel } from '../../src/formats/index.ts';
import { addRegion, createWorld, findPath, getMapInfo } from '../../src/index.ts';
import { describeShared, readSharedJson, sharedPath } from '../support/shared.ts';
import { currentSurface, expectSound } from '../support/surfaces.ts';

async function bakedWorld(name: string) {
  const { triangles } = await readLevel(readFileSync(sharedPath('data/obj', name)), name);
  const world = createWorld({ capacity: 4, up: 'y' });
  addRegion(world, { mesh: bakeNavMesh3D({ positions: [], ...triangles }) });
  expectSound(currentSurface(world));
  return world;
}

describeShared('baking', () => {
  it("connects the ends of Recast's test paths on nav_test.obj, at the height of its floor", async () => {
    const world = await bakedWorld('nav_test.obj');
    const lines = readFileSync(sharedPath('data/obj/nav_mesh_test.txt'), 'utf8').match(/^pf .*/gm) ?? [];
    expect(lines.length).toBeGreaterThan(0);
    for (const line of lines) {
      const numbers = line.split(/\s+/).map(Number);
      const { status, points } = findPath(world, numbers.slice(1, 4), numbers.slice(4, 7));
      expect([status, points[0].y]).toEqual(['complete', expect.closeTo(numbers[2], 1)]);
    }
  });

  it('connects the lowest floor of dungeon.obj to one far above it', async () => {
    const { edgeHeight, edgePolygon, polygonIsland } = currentSurface(await bakedWorld('dungeon.obj'));
    const islandsWhere = (test: (height: number) => boolean) =>
      new Set([...edgeHeight.keys()].filter((edge) => test(edgeHeight[edge])).map((edge) => polygonIsland[edgePolygon[edge]]));
    const high = islandsWhere((height) => height > 18);
    expect([...islandsWhere((height) => height < 1)].filter((island) => high.has(island))).toHaveLength(1);
  });

  it('bakes the city into one island, with eight corners a building', () => {
    const { map } = readSharedJson('scenarios/city-10k.json');
    const world = createWorld({ capacity: 4 });
    addRegion(world, map);
    expectSound(currentSurface(world, 0.25));
    expect(getMapInfo(world, { radius: 0.25 })).toMatchObject({ islandCount: 1, freeEdgeCount: 4 + 8 * map.blocked.length });
  });
});
