import type { Vector3 } from '../math/types.ts';
import type { ReadContext } from './input/context.ts';
import type { SourceFile } from './input/source.ts';
import { Words } from './input/words.ts';
import type { LevelContent } from './level.ts';
import { meshOrFloor } from './reading.ts';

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

/** Version 3 can bar the edge between two walkable faces, with a negative id. Our meshes join wherever they touch. */
function countBarredEdges(faces: readonly Face[]): number {
  const isBarred = (neighbor: number): boolean => neighbor < 0 && faces[-neighbor - 1].walkable;
  return Math.ceil(faces.flatMap(({ walkable, neighbors }) => (walkable ? neighbors.filter(isBarred) : [])).length / 2);
}

/** Reads a mesh of Polyanya's benchmarks, version 2 or 3. */
export function readPolyanya(file: SourceFile, context: ReadContext): LevelContent {
  const words = new Words(file, WORD_OR_COMMENT);
  words.expect('mesh');
  const version = words.integer('the version', 2, 3);
  const vertexCount = words.integer('the number of vertices', 0, MOST_ITEMS);
  const faceCount = words.integer('the number of polygons', 0, MOST_ITEMS);
  const vertices = repeat(vertexCount, () => readVertex(words, version, faceCount));
  const faces = repeat(faceCount, () => readFace(words, version, vertexCount, faceCount));
  if (words.next !== '') throw words.unexpected(`the end of the file after ${faceCount} polygons`);
  const barred = version === 3 ? countBarredEdges(faces) : 0;
  if (barred > 0) context.warn(file.name, undefined, `skipped ${barred} walls of no thickness between walkable faces`);
  const polygons = faces.filter((face) => face.walkable).map((face) => face.corners);
  const counts = { vertices: vertexCount, faces: faceCount, walkableFaces: polygons.length };
  return { ...meshOrFloor(context, { vertices, polygons }), counts };
}
