import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { Navigator } from '../../navigation/search/navigator.ts';
import { createTerrain, type Terrain } from '../../navigation/search/terrain.ts';
import type { Surface } from '../../navigation/surface.ts';

/** A surface keeps the terrains of this many layer masks; the one made first goes first. */
const MOST_MASKS = 32;

const QueryNavigators: Resource<WeakMap<Surface, Map<number, Navigator>>> = {
  name: 'queryNavigators',
  role: 'cache',
  create: () => new WeakMap(),
};

/** The searches that queries use on a surface, for those who may use certain layers. */
export function queryNavigator(world: World, surface: Surface, layers: number): Navigator {
  const bySurface = use(world, QueryNavigators);
  const byLayers = bySurface.get(surface) ?? new Map<number, Navigator>();
  let navigator = byLayers.get(layers);
  if (!navigator) {
    if (byLayers.size === MOST_MASKS) byLayers.delete([...byLayers.keys()][0]);
    navigator = new Navigator(createTerrain(surface, layers));
    bySurface.set(surface, byLayers.set(layers, navigator));
  }
  return navigator;
}

export function terrainOf(world: World, surface: Surface, layers: number): Terrain {
  return queryNavigator(world, surface, layers).terrain;
}
