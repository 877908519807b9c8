import { describe, expect, it } from 'vitest';
import { bakeNavMesh3D } from '../../../src/bake3d.ts';
import { addChild, addNode, addObstacle, addRegion, bakeNavMesh, createWorld, parseSourceGeometry } from '../../../src/index.ts';
import { areaOf, box } from '../../support/surfaces.ts';

describe('parseSourceGeometry', () => {
  it('gathers regions, obstacles and what parsers give, in the coordinates of the top entity', () => {
    const world = createWorld({ capacity: 16 });
    const level = addNode(world, { position: [100, 0], rotation: 1 });
    addChild(world, level, addRegion(world, { walkable: [box(0, 10, 0, 10)] }));
    addChild(world, level, addObstacle(world, { vertices: box(1, 2, 1, 2) }));
    addObstacle(world, { position: [100, 5], radius: 1 });
    const crate = addNode(world, { parent: level, position: [5, 5], scale: 2, groups: ['props'] });
    const parsers = [(entity: number) => (entity === crate ? { blocked: [box(0, 1, 0, 1)] } : undefined)];

    const { outlines } = parseSourceGeometry(world, level, { parsers });
    expect(outlines.blocked[1][2]).toEqual({ x: expect.closeTo(7, 4), y: expect.closeTo(7, 4), z: 0 });
    expect(areaOf(bakeNavMesh(outlines))).toBeCloseTo(95, 3);
    expect(parseSourceGeometry(world, level, { parsers, group: 'props' }).outlines).toMatchObject({
      walkable: [],
      blocked: [{}],
    });
  });

  it('keeps the triangles of a mirrored entity facing up', () => {
    const world = createWorld({ capacity: 4 });
    const floor = addNode(world, { parent: world.root, scale: [-1, 1] });
    const parsers = [(entity: number) => (entity === floor ? { positions: [0, 0, 0, 9, 0, 0, 0, 9, 0] } : undefined)];
    const { vertices } = bakeNavMesh3D(parseSourceGeometry(world, world.root, { parsers }).triangles);
    expect(Math.min(...vertices.map(([x]) => x))).toBeLessThan(-7);
  });

  it('names the entity for which a parser gave something unknown', () => {
    const world = createWorld({ capacity: 4 });
    const parsers = [() => ({ bloked: [] }) as never];
    expect(() => parseSourceGeometry(world, world.root, { parsers })).toThrow(/for entity 2 has no option "bloked"/);
  });
});
