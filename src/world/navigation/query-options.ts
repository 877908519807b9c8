import type { World } from '../../components/world.ts';
import { checkMask, checkNonNegative, checkOptions } from '../../errors.ts';
import type { PolygonFilter } from '../../navigation/query/locate.ts';
import { ALL_LAYERS, isOnLayers } from '../../navigation/query/polygon.ts';
import type { Surface } from '../../navigation/surface.ts';
import { surfaceOf } from '../../systems/maps/surfaces.ts';
import { resolveMap } from '../maps/resolve-map.ts';

/** Which ground a query is about. */
export interface MapQueryOptions {
  /** The default map if not given. */
  map?: number;
  /** Of the body that is to fit. 0 by default. It makes no difference on a ready mesh. */
  radius?: number;
  /** The regions and links that count. Paths, rays and random points take layer 1 by default, and closest points all layers. */
  layers?: number;
}

/** A map's surface, and which of its polygons count. */
export interface Scope {
  readonly surface: Surface | undefined;
  readonly layers: number;
  readonly accepts: PolygonFilter;
}

export const FIRST_LAYER = 1;

/** Checks a query's options, of which `others` names those that the caller reads itself. */
export function readScope(
  world: World,
  call: string,
  options: MapQueryOptions,
  others: readonly string[] = [],
  usual = ALL_LAYERS,
): Scope {
  checkOptions(call, options, ['map', 'radius', 'layers', ...others]);
  const layers = options.layers === undefined ? usual : checkMask('layers', options.layers);
  const radius = options.radius === undefined ? 0 : checkNonNegative('radius', options.radius);
  const surface = surfaceOf(world, resolveMap(world, options.map), radius);
  return { surface, layers, accepts: (polygon) => isOnLayers(surface as Surface, polygon, layers) };
}
