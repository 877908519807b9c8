import { getClosestPointToSegment } from '../../math/geometry/lines2d.ts';
import type { Vector2 } from '../../math/types.ts';
import * as vec2 from '../../math/vec2.ts';
import { after } from '../../navigation/mesh/ring.ts';
import { readMesh, readOutlines, ringsOf } from './meshes.ts';
import type { Project } from './project.ts';
import type { Section } from './section.ts';

/** The rings of the NavigationPolygon that a property of a tile names: its polygons or, if it was never baked, its outlines. */
export function floorOfTile(tile: Section, key: string, project: Project): Vector2[][] {
  const resource = project.resource(tile, key, /^NavigationPolygon$/);
  if (!resource) return [];
  const baked = ringsOf(resource, readMesh(resource, project));
  const rings = baked.length > 0 ? baked : readOutlines(resource);
  if (rings.length > 0) project.count('tileFloors');
  return project.spend(tile.originOf(key), rings);
}

export function occluderOfTile(tile: Section, key: string, project: Project): Vector2[][] {
  const ring = project.resource(tile, key, /^OccluderPolygon2D$/)?.points2('polygon') ?? [];
  return project.spend(tile.originOf(key), ring.length >= 3 ? [ring] : []);
}

/** The path of a texture or material, or `''` if there is none or it is built into the file. */
export function pathOf(section: Section, key: string): string {
  return section.reference(key)?.path ?? '';
}

/** Godot's default `edge_connection_margin` in 2D, in pixels. */
const EDGE_CONNECTION_MARGIN = 1;
/** In a very small cell, a pixel is no slip of the hand: the margin is at most this share of the shortest side. */
const LARGEST_SHARE = 1 / 8;
/** Closer than this, a corner is on the border but for rounding. */
const ROUNDING = 1e-9;

/**
 * A tile's floor, extended to the border of the cell where a corner misses that by less than a pixel. Polygons are often drawn
 * without snapping, and Godot joins those of neighbouring cells all the same. In a floor as drawn, each gap would be a wall.
 */
export function extendToCell(rings: Vector2[][], outline: readonly Vector2[], tile: Section, project: Project): Vector2[][] {
  const sides = outline.map((from, at) => [from, after(outline, at)]);
  const margin = Math.min(EDGE_CONNECTION_MARGIN, ...sides.map(([from, to]) => LARGEST_SHARE * vec2.distanceTo(from, to)));
  const snap = (point: Vector2): Vector2 => {
    const feet = sides.map(([from, to]) => getClosestPointToSegment(point, from, to));
    const isNear = feet.map((foot) => vec2.distanceTo(foot, point) < margin);
    const target = outline.find((_, at) => isNear[at] && isNear.at(at - 1)) ?? feet[isNear.indexOf(true)] ?? point;
    return vec2.distanceTo(target, point) < ROUNDING ? point : target;
  };
  const snapped = rings
    .map((ring) => ring.map(snap))
    .filter((ring, index) => ring.some((point, at) => point !== rings[index][at]));
  if (snapped.length > 0) {
    const cause = 'navigation polygons within a pixel of the border of their cell are extended to it, so that the tiles join';
    project.warn({ file: tile.origin.file, place: undefined }, cause);
  }
  // The rings as drawn stay, since those that are set off from their cells may fit one another exactly.
  return [...rings, ...snapped];
}
