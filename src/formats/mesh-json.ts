import * as z from 'zod';
import { MAX_COORDINATE, type UpAxis } from '../math/point.ts';
import { createNavMesh, type NavMesh } from '../navigation/mesh/nav-mesh.ts';
import type { ReadContext } from './input/context.ts';
import { documentError, validateDocument, warnOfUnknownKeys } from './input/document.ts';
import { parseJson } from './input/json.ts';
import { blameFile, type SourceFile } from './input/source.ts';
import type { GeoPoint, LevelContent } from './level.ts';
import { meshOrFloor, toLevelMesh } from './reading.ts';

const FORMAT_NAME = 'wayfolk-mesh';
const VERSION = 1;

export const geoPointSchema = z.object({ longitude: z.number().min(-360).max(360), latitude: z.number().min(-90).max(90) });

const vertexList = z.array(z.array(z.number().min(-MAX_COORDINATE).max(MAX_COORDINATE)).min(2).max(3));
const indexList = z.array(z.int().nonnegative());
const headerSchema = z.object({ format: z.literal(FORMAT_NAME), version: z.int().min(1) });
const meshSchema = headerSchema.extend({
  up: z.enum(['y', 'z']).default('z'),
  origin: geoPointSchema.optional(),
  vertices: vertexList,
  polygons: z.array(indexList.min(3)),
  detail: z.object({ vertices: vertexList, triangles: z.array(indexList) }).optional(),
});

/** Reads our own mesh file. */
export function readMeshJson(file: SourceFile, context: ReadContext): LevelContent {
  const document = parseJson(file);
  const { version } = validateDocument(document, headerSchema);
  if (version > VERSION)
    throw documentError(
      document,
      ['version'],
      `this release reads version ${VERSION}, and the file is ${version}`,
      'unsupported',
    );
  warnOfUnknownKeys(document, context, Object.keys(meshSchema.shape));
  const { up, origin, vertices, polygons, detail } = validateDocument(document, meshSchema);
  const mesh = blameFile(file.name, undefined, () => createNavMesh({ vertices, polygons, detail }));
  const counts = { vertices: vertices.length, polygons: polygons.length };
  return { ...meshOrFloor(context, toLevelMesh(mesh, up), up), up, counts, ...(origin && { origin }) };
}

/** One vertex or polygon a line, so that version control shows what changed. Numbers are written in full. */
function formatRows(rows: readonly unknown[], indent: string): string {
  return `[\n${rows.map((row) => `${indent}  ${JSON.stringify(row)}`).join(',\n')}\n${indent}]`;
}

export function writeMeshJson({ vertices, polygons, detail }: NavMesh, up: UpAxis, origin: GeoPoint | undefined): string {
  const fields = [
    `"format": "${FORMAT_NAME}"`,
    `"version": ${VERSION}`,
    `"up": "${up}"`,
    origin && `"origin": { "longitude": ${origin.longitude}, "latitude": ${origin.latitude} }`,
    `"vertices": ${formatRows(vertices, '  ')}`,
    `"polygons": ${formatRows(polygons, '  ')}`,
    detail &&
      `"detail": {\n    "vertices": ${formatRows(detail.vertices, '    ')},\n` +
        `    "triangles": ${formatRows(detail.triangles, '    ')}\n  }`,
  ];
  return `{\n  ${fields.filter(Boolean).join(',\n  ')}\n}\n`;
}
