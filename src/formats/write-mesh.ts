// Writes a navmesh as GeoJSON, OBJ, WKT or SVG. Wayfolk's own format is in mesh-json.ts.

import { checkBoolean, checkChoice, checkOptions } from '../errors.ts';
import { type GroundPoint, readGroundPoint, type UpAxis } from '../math/point.ts';
import { boundsOf, signedArea } from '../math/ring.ts';
import type { Vector2 } from '../math/types.ts';
import { createNavMesh, type NavMesh, type NavMeshOptions } from '../navigation/mesh/nav-mesh.ts';
import { woundLeft } from '../navigation/mesh/ring.ts';
import { fillRings } from './drawing/nesting.ts';
import { checkPlace, toDegrees } from './geographic.ts';
import type { GeoPoint } from './level.ts';
import { writeMeshJson } from './mesh-json.ts';

/** A mesh along the two ground axes and the up axis, whichever those are. */
export interface GroundMesh {
  vertices: readonly GroundPoint[];
  polygons: NavMesh['polygons'];
}

function toGroundMesh({ vertices, polygons }: NavMesh, up: UpAxis): GroundMesh {
  return { vertices: vertices.map((vertex) => readGroundPoint('a vertex', vertex, up)), polygons };
}

/** A feature for each polygon, closed and counter-clockwise as RFC 7946 asks. The member `wayfolk` has it read back as a mesh. */
function writeGeoJson({ vertices, polygons }: GroundMesh, origin: GeoPoint | undefined): string {
  const hasHeights = vertices.some(({ height }) => height !== 0);
  const positionOf = ({ x, y, height }: GroundPoint): number[] => {
    const place = origin && toDegrees(origin, [x, y]);
    return [...(place ? [place.longitude, place.latitude] : [x, y]), ...(hasHeights ? [height] : [])];
  };
  const features = polygons.map((polygon, id) => {
    const ring = woundLeft(polygon.map((index) => vertices[index])).map(positionOf);
    return JSON.stringify({
      type: 'Feature',
      id,
      properties: {},
      geometry: { type: 'Polygon', coordinates: [[...ring, ring[0]]] },
    });
  });
  const header = `"type":"FeatureCollection","wayfolk":${JSON.stringify({ as: 'mesh', origin })}`;
  return `{${header},"features":[\n${features.join(',\n')}\n]}\n`;
}

/** OBJ with y up, as 3D tools expect, and every face turned upward. The name has it read back as a ready mesh. */
function writeObj({ vertices, polygons }: GroundMesh): string {
  const vertexLine = ({ x, y, height }: GroundPoint): string => `v ${x} ${height} ${y}`;
  const faceLine = (polygon: readonly number[]): string => {
    const facesDown = signedArea(polygon.map((index) => vertices[index])) > 0;
    return `f ${(facesDown ? polygon.toReversed() : polygon).map((index) => index + 1).join(' ')}`;
  };
  return `${['o NavMesh', ...vertices.map(vertexLine), ...polygons.map(faceLine)].join('\n')}\n`;
}

/**
 * The ground from above as one polygon with holes, which is what PedPy and JuPedSim take. Separate parts make a multi-polygon.
 */
function writeWkt({ vertices, polygons }: GroundMesh): string {
  const rings = polygons.map((polygon) => woundLeft(polygon.map((index) => vertices[index])));
  const spellRing = (ring: Vector2[]): string => `(${[...ring, ring[0]].map(({ x, y }) => `${x} ${y}`).join(', ')})`;
  const parts = fillRings(rings, (winding) => winding !== 0).map((part) => `(${part.map(spellRing).join(', ')})`);
  return `${parts.length > 1 ? `MULTIPOLYGON (${parts.join(', ')})` : `POLYGON ${parts[0] ?? 'EMPTY'}`}\n`;
}

/** The picture's longer side and its margin, in pixels. Viewers draw in single precision, so map coordinates are not kept. */
const LONGER_SIDE = 1000;
const MARGIN = 10;
const COLORS = { paper: '#ffffff', edge: '#8fb3d1', border: '#1d3b53' };
/** The fill's lightness in percent, on the lowest polygon and on the highest. */
const LIGHTNESS = { low: 90, high: 62 };

/** The edges that only one polygon has, as pairs of vertex indices. */
function borderOf({ polygons }: GroundMesh): number[][] {
  const lone = new Map<string, number[]>();
  for (const polygon of polygons) {
    for (const [corner, to] of polygon.entries()) {
      const ends = [polygon.at(corner - 1) ?? to, to].sort((a, b) => a - b);
      if (!lone.delete(ends.join())) lone.set(ends.join(), ends);
    }
  }
  return [...lone.values()];
}

/** The mesh from above, with its border drawn heavier and higher floors darker. */
function writeSvg(mesh: GroundMesh, yDown: boolean): string {
  const { minX, minY, maxX, maxY } = boundsOf(mesh.vertices);
  const scale = LONGER_SIDE / (Math.max(maxX - minX, maxY - minY) || 1);
  const pixels = (length: number): number => Number((MARGIN + length * scale).toFixed(2));
  const pointAt = (index: number): string => {
    const { x, y } = mesh.vertices[index];
    return `${pixels(x - minX)},${pixels(yDown ? y - minY : maxY - y)}`;
  };
  const floors = mesh.polygons
    .map((polygon) => ({
      polygon,
      height: polygon.reduce((sum, index) => sum + mesh.vertices[index].height, 0) / polygon.length,
    }))
    .sort((a, b) => a.height - b.height);
  const [lowest, highest] = [floors[0].height, floors[floors.length - 1].height];
  const shapes = floors.map(({ polygon, height }) => {
    const lightness = LIGHTNESS.low + ((LIGHTNESS.high - LIGHTNESS.low) * (height - lowest)) / (highest - lowest || 1);
    return `<polygon points="${polygon.map(pointAt).join(' ')}" fill="hsl(207,60%,${Math.round(lightness)}%)"/>`;
  });
  const border = borderOf(mesh).map(([from, to]) => `M${pointAt(from)}L${pointAt(to)}`);
  const [width, height] = [maxX - minX, maxY - minY].map((extent) => Math.ceil(pixels(extent) + MARGIN));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<title>Navigation mesh of ${floors.length} polygons, from (${minX}, ${minY}) to (${maxX}, ${maxY})</title>`,
    `<rect width="100%" height="100%" fill="${COLORS.paper}"/>`,
    `<g stroke="${COLORS.edge}" stroke-width="0.4" stroke-linejoin="round">\n${shapes.join('\n')}\n</g>`,
    `<path d="${border.join('')}" fill="none" stroke="${COLORS.border}" stroke-linecap="round"/>`,
    '</svg>\n',
  ].join('\n');
}

export const MESH_FORMATS = ['json', 'obj', 'geojson', 'svg', 'wkt'] as const;

/** A kind of file that {@link writeMesh} writes. `'json'` is Wayfolk's own, and the only one that keeps detailed heights. */
export type MeshFormat = (typeof MESH_FORMATS)[number];

/** What {@link writeMesh} must know of the level that a mesh is from. */
export interface WriteMeshOptions {
  /** Default `'z'`. */
  up?: UpAxis;
  /** The level's `origin`. With it, GeoJSON is written in longitude and latitude. */
  origin?: GeoPoint;
  /** SVG: whether the second ground axis runs down the picture, as on a screen. Default: only if `up` is `'y'`. */
  yDown?: boolean;
}

/** The text of a file that holds the mesh. `readLevel` reads JSON, OBJ and GeoJSON back as a ready mesh, and WKT as a floor. */
export function writeMesh(mesh: NavMeshOptions, format: MeshFormat, options: WriteMeshOptions = {}): string {
  const checked = createNavMesh(mesh);
  checkChoice('format', format, MESH_FORMATS);
  checkOptions('writeMesh', options, ['up', 'origin', 'yDown']);
  const up = checkChoice('up', options.up ?? 'z', ['y', 'z']);
  const yDown = checkBoolean('yDown', options.yDown ?? up === 'y');
  const { origin } = options;
  if (origin !== undefined) checkPlace('origin', origin);
  if (format === 'json') return writeMeshJson(checked, up, origin);
  const ground = toGroundMesh(checked, up);
  if (format === 'svg') return writeSvg(ground, yDown);
  if (format === 'wkt') return writeWkt(ground);
  return format === 'obj' ? writeObj(ground) : writeGeoJson(ground, origin);
}
