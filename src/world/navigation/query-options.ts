import type { World } from '../../components/world.ts';
import { checkMask, checkNonNegative, checkOptions, checkPositive, invalidArgument } from '../../errors.ts';
import type { LayerCosts as CostList } from '../../kernel/navmesh/filters.ts';
import { ALL_LAYERS } from '../../kernel/navmesh/records.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import { meshOf } from '../../systems/maps/meshes.ts';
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

/**
 * Factors on the `travelCost` of ground and links, by navigation layer from 1 to 32: `{ 3: 6 }` makes what is on layer 3 (bit
 * value 4) six times as costly. Of several listed layers that the ground is on, the largest factor counts.
 */
export type LayerCosts = Readonly<Record<number, number>>;

export const FIRST_LAYER = 1;

export function readLayerCosts(costs: LayerCosts): CostList {
  const isPlain = typeof costs === 'object' && costs !== null && [Object.prototype, null].includes(Object.getPrototypeOf(costs));
  if (!isPlain) throw invalidArgument('layerCosts', 'an object of factors by layer, such as { 3: 6 }', costs);
  return Object.entries(costs).map(([key, factor]) => {
    const layer = Number(key);
    if (String(layer) !== key || !Number.isInteger(layer) || layer < 1 || layer > 32)
      throw invalidArgument('each key of layerCosts', 'the number of a layer, from 1 to 32', key);
    return [layer, checkPositive(`layerCosts[${key}]`, factor)];
  });
}

/** Checks a query's options, of which `others` names those that the caller reads itself. */
export function checkScope(
  world: World,
  call: string,
  options: MapQueryOptions,
  others: readonly string[] = [],
  usual = ALL_LAYERS,
): Required<MapQueryOptions> {
  checkOptions(call, options, ['map', 'radius', 'layers', ...others]);
  const layers = options.layers === undefined ? usual : checkMask('layers', options.layers);
  const radius = options.radius === undefined ? 0 : checkNonNegative('radius', options.radius);
  return { map: resolveMap(world, options.map), radius, layers };
}

/** The same, and gives the mesh that the options choose and which of its polygons count. */
export function readScope(...given: Parameters<typeof checkScope>): {
  mesh: TiledMesh | undefined;
  layers: number;
  accepts: (polygon: number) => boolean;
} {
  const { map, radius, layers } = checkScope(...given);
  const mesh = meshOf(given[0], map, radius);
  return { mesh, layers, accepts: (polygon) => ((mesh as TiledMesh).costsOf(polygon).layers & layers) !== 0 };
}
