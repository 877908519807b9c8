import type { Vector2, Vector3 } from '../math/types.ts';
import type { ReadContext } from './input/context.ts';
import { blameFile, type SourceFile } from './input/source.ts';
import { Words } from './input/words.ts';
import type { LevelContent, LevelMesh } from './level.ts';
import { floorOfMesh, meshOrFloor, toLevelMesh } from './reading.ts';

const WORD_OR_COMMENT = /(?:\/\/|#).*|([^\s/#]+|\/)/;
const MOST_ITEMS = 2 ** 31;

function repeat<Item>(count: number, read: () => Item): Item[] {
  // Grown item by item, since the count may promise far more than the file holds.
  const items: Item[] = [];
  while (items.length < count) items.push(read());
  return items;
}

function readVertex(words: Words, version: number, faceCount: number): Vector3 {
  const vertex = { x: words.coordinate('the x of a vertex'), y: words.coordinate('the y of a vertex'), z: 0 };
  const around = version === 2 ? words.integer('the number of polygons around a vertex', 0, MOST_ITEMS) : 0;
  repeat(around, () => words.integer('a polygon index', -1, faceCount - 1));
  return vertex;
}

interface Face {
  walkable: boolean;
  corners: number[];
  neighbors: number[];
}

/** Version 2 counts from 0. Version 3 counts from 1, and lists blocked faces too. */
function readFace(words: Words, version: number, vertexCount: number, faceCount: number): Face {
  const first = version === 2 ? 0 : 1;
  const walkable = version === 2 || words.integer('whether the face is walkable', 0, 1) === 1;
  const size = words.integer('the number of corners', 3, MOST_ITEMS);
  const corners = repeat(size, () => words.integer('a vertex index', first, vertexCount - 1 + first) - first);
  const neighbors = repeat(size, () =>
    words.integer('a neighbour index', version === 2 ? -1 : -faceCount, faceCount - 1 + first),
  );
  return { walkable, corners, neighbors };
}

/** Version 3 can bar the edge between two walkable faces, with a negative id. Neighbour i lies across the edge up to corner i. */
function barredEdges(faces: readonly Face[], vertices: readonly Vector3[]): Vector2[][] {
  const edges = new Map<string, number[]>();
  for (const { corners, neighbors } of faces.filter((face) => face.walkable)) {
    for (const [at, neighbor] of neighbors.entries()) {
      if (neighbor >= 0 || !faces[-neighbor - 1].walkable) continue;
      const ends = [corners[at], corners[(at || corners.length) - 1]].sort((a, b) => a - b);
      edges.set(ends.join(), ends);
    }
  }
  return [...edges.values()].map((ends) => ends.map((end) => ({ x: vertices[end].x, y: vertices[end].y })));
}

/** Our meshes join wherever they touch, so one with walls in it is baked anew, with a slit for each. */
async function withWalls(file: SourceFile, context: ReadContext, mesh: LevelMesh, walls: Vector2[][]): Promise<LevelContent> {
  if (walls.length === 0) return meshOrFloor(context, mesh);
  const floor = { ...floorOfMesh(mesh, 'z'), walls };
  if (context.options.as === 'floor') return { floor };
  context.warn(
    file.name,
    undefined,
    `${walls.length} edges between walkable faces are barred, so the mesh is cut anew along them`,
  );
  const { bakeNavMesh } = await import('../navigation/bake/bake-nav-mesh.ts');
  return { mesh: blameFile(file.name, undefined, () => toLevelMesh(bakeNavMesh(floor), 'z')) };
}

/** Reads a mesh of Polyanya's benchmarks, version 2 or 3. */
export async function readPolyanya(file: SourceFile, context: ReadContext): Promise<LevelContent> {
  const words = new Words(file, WORD_OR_COMMENT);
  words.expect('mesh');
  const version = words.integer('the version', 2, 3);
  const vertexCount = words.integer('the number of vertices', 0, MOST_ITEMS);
  const faceCount = words.integer('the number of polygons', 0, MOST_ITEMS);
  const vertices = repeat(vertexCount, () => readVertex(words, version, faceCount));
  const faces = repeat(faceCount, () => readFace(words, version, vertexCount, faceCount));
  if (words.next !== '') throw words.unexpected(`the end of the file after ${faceCount} polygons`);
  const walls = version === 3 ? barredEdges(faces, vertices) : [];
  const polygons = faces.filter((face) => face.walkable).map((face) => face.corners);
  const counts = { vertices: vertexCount, faces: faceCount, walkableFaces: polygons.length };
  return { ...(await withWalls(file, context, { vertices, polygons }, walls)), counts };
}
