import { column, flag, mask, option } from '../../ecs/field.ts';
import type { Records } from '../../ecs/resource.ts';
import { checkNonNegative } from '../../errors.ts';
import type { GroundOutlines } from '../../navigation/bake/outlines.ts';
import type { NavMesh } from '../../navigation/mesh/nav-mesh.ts';

/** What regions and links have in common. All but `map` are writable. */
export const traversalFields = {
  enabled: flag(true),
  /** The layers that it is on. A route uses it only if they share one with the route's. */
  navigationLayers: mask(1),
  /** What a route pays once for coming in. */
  enterCost: option('f64', 0, checkNonNegative),
  /** What a route pays for each unit of distance. */
  travelCost: option('f64', 1, checkNonNegative),
  /** Read-only. The map that it is on, or 0 if that has been freed. */
  map: column('i32'),
};

/** A stretch of walkable ground, placed by its Transform. */
export const NavRegion = {
  name: 'NavRegion',
  fields: {
    ...traversalFields,
    /** Whether it is joined to other regions across gaps within the map's margin. */
    useEdgeConnections: flag(true),
  },
  hidden: {
    /** How many regions joined its map before it. Ids are reused, so they cannot tell which of two is the later. */
    order: column('u32'),
    /** How often its geometry has been replaced. */
    revision: column('u32'),
  },
};

/** Some of a region's drawn floor, which is baked on its own. */
export interface Piece extends GroundOutlines {
  /** Multiplies the region's. */
  readonly travelCost?: number;
  /** Narrows the region's. */
  readonly navigationLayers?: number;
}

/** A ready mesh, or the pieces of a drawn floor by their keys, in the region's own coordinates. */
export type RegionGeometry = { readonly mesh: NavMesh } | { readonly pieces: ReadonlyMap<string, Piece> };

export const RegionGeometries: Records<RegionGeometry> = { name: 'regionGeometries', role: 'state' };
