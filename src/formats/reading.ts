import type { Vector2 } from '../math/types.ts';
import type { ReadContext } from './input/context.ts';
import { fileError, type SourceFile } from './input/source.ts';
import type { LevelContent, LevelFloor, LevelMesh } from './level.ts';

/** Whether the user wants a file of polygons as the floor or as a ready mesh, if they said. */
export function chosenReading(file: SourceFile, context: ReadContext): 'floor' | 'mesh' | undefined {
  const { as } = context.options;
  if (as !== 'obstacles') return as;
  throw fileError(
    file.name,
    undefined,
    'only WKT and GeoJSON can be read as "obstacles": choose "floor" or "mesh"',
    'invalid-argument',
  );
}

/** A flat mesh as it is or, if the user asks, as the outlines of a floor. */
export function meshOrFloor(file: SourceFile, context: ReadContext, mesh: LevelMesh): LevelContent {
  if (chosenReading(file, context) !== 'floor') return { mesh };
  const flatten = (index: number): Vector2 => ({ x: mesh.vertices[index].x, y: mesh.vertices[index].y });
  return { floor: { walkable: mesh.polygons.map((polygon) => polygon.map(flatten)), blocked: [], walls: [] } };
}

export function floorOrMesh(_file: SourceFile, _context: ReadContext, floor: LevelFloor): LevelContent {
  return { floor };
}
