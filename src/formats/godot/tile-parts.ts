import type { Vector2 } from '../../math/types.ts';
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
