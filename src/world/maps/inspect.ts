import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { checkNonNegative, checkOptions } from '../../errors.ts';
import { hasHeight, type Point, readGroundPoint, toWorldPoint } from '../../math/point.ts';
import type { Vector3 } from '../../math/types.ts';
import { areaOfSurface, meshOfSurface } from '../../navigation/assembly/mesh-of-surface.ts';
import type { NavMesh } from '../../navigation/mesh/nav-mesh.ts';
import { locate } from '../../navigation/query/locate.ts';
import { NONE, type Surface } from '../../navigation/surface.ts';
import { entitiesWith, membersOf } from '../../systems/maps/members.ts';
import { surfaceOf } from '../../systems/maps/surfaces.ts';
import { resolveMap } from './resolve-map.ts';

/** Which map is meant, and for which size of body. */
export interface MapChoice {
  /** The default map if not given. */
  map?: number;
  /** 0 by default, which gives the floor as drawn. */
  radius?: number;
}

/** What is on a map, and what has been made of it for one size of body. */
export interface MapInfo {
  /** The entities on the map, enabled or not, ascending. */
  regions: number[];
  links: number[];
  agents: number[];
  obstacles: number[];
  /** The enabled links that no route can take, because an end has no ground near it. */
  unconnectedLinks: number[];
  /** Seen from above, and summed over floors. */
  area: number;
  polygonCount: number;
  /** An edge between two polygons counts once. */
  edgeCount: number;
  /** The edges that join nothing: the borders. */
  freeEdgeCount: number;
  /** The edges between two regions. */
  connectionCount: number;
  /** The parts between which there is no route, not even by links. */
  islandCount: number;
}

/** A stretch along which a region joins another. */
export interface RegionConnection {
  /** The other region. */
  region: number;
  start: Vector3;
  end: Vector3;
}

function chooseSurface(world: World, call: string, choice: MapChoice): Surface | undefined {
  checkOptions(call, choice, ['map', 'radius']);
  const { radius = 0 } = choice;
  return surfaceOf(world, resolveMap(world, choice.map), checkNonNegative('radius', radius));
}

function ownerOf(surface: Surface, polygon: number): number {
  return surface.regions[surface.polygonRegion[polygon]].owner;
}

/** The edges that have another region beyond them. */
function connectingEdges(surface: Surface): number[] {
  const { edgeTwin, edgePolygon } = surface;
  const edges: number[] = [];
  edgeTwin.forEach((twin, edge) => {
    if (twin !== NONE && ownerOf(surface, edgePolygon[edge]) !== ownerOf(surface, edgePolygon[twin])) edges.push(edge);
  });
  return edges;
}

/** Every map of the world, the default map first. */
export function getMaps(world: World): number[] {
  return entitiesWith(world.stores.NavMap);
}

/** Lists what is on a map, and counts its polygons, edges and islands. */
export function getMapInfo(world: World, choice: MapChoice = {}): MapInfo {
  const surface = chooseSurface(world, 'getMapInfo', choice);
  const map = resolveMap(world, choice.map);
  const links = membersOf(world, map, 'NavLink');
  const connected = new Set(surface?.links.map(({ owner }) => owner));
  const freeEdgeCount = surface?.edgeTwin.filter((twin) => twin === NONE).length ?? 0;
  return {
    regions: membersOf(world, map, 'NavRegion'),
    links,
    agents: membersOf(world, map, 'NavAgent'),
    obstacles: membersOf(world, map, 'Obstacle'),
    unconnectedLinks: links.filter((link) => world.components.NavLink.enabled[link] && !connected.has(link)),
    area: surface ? areaOfSurface(surface) : 0,
    polygonCount: surface?.polygonCount ?? 0,
    edgeCount: ((surface?.edgeTwin.length ?? 0) + freeEdgeCount) / 2,
    freeEdgeCount,
    connectionCount: surface ? connectingEdges(surface).length / 2 : 0,
    islandCount: new Set(surface?.polygonIsland).size,
  };
}

/** All of a map's ground as one mesh in global coordinates: joined, carved and baked for the radius. */
export function getMapMesh(world: World, choice: MapChoice = {}): NavMesh {
  const surface = chooseSurface(world, 'getMapMesh', choice);
  return surface ? meshOfSurface(surface, world.up) : { vertices: [], polygons: [] };
}

function surfaceUnder(world: World, region: number, radius: number): Surface | undefined {
  checkEntity(world, 'region', region, world.stores.NavRegion);
  return surfaceOf(world, world.components.NavRegion.map[region], checkNonNegative('radius', radius));
}

/** The edges over which a body of this radius can leave a region for another. Links are not among them. */
export function getRegionConnections(world: World, region: number, options: { radius?: number } = {}): RegionConnection[] {
  checkOptions('getRegionConnections', options, ['radius']);
  const surface = surfaceUnder(world, region, options.radius ?? 0);
  if (!surface) return [];
  const { edgeX, edgeY, edgeHeight, edgeNext, edgeTwin, edgePolygon } = surface;
  const startOf = (edge: number): Vector3 => toWorldPoint({ x: edgeX[edge], y: edgeY[edge], height: edgeHeight[edge] }, world.up);
  return connectingEdges(surface)
    .filter((edge) => ownerOf(surface, edgePolygon[edge]) === region)
    .map((edge) => ({
      region: ownerOf(surface, edgePolygon[edgeTwin[edge]]),
      start: startOf(edge),
      end: startOf(edgeNext[edge]),
    }));
}

/** Whether the ground nearest to the point, on the region's map, belongs to this region. */
export function regionOwnsPoint(world: World, region: number, point: Point): boolean {
  const surface = surfaceUnder(world, region, 0);
  const place = readGroundPoint('point', point, world.up);
  const nearest = surface && locate(surface, place, undefined, !hasHeight(point));
  return surface !== undefined && nearest !== undefined && ownerOf(surface, nearest.polygon) === region;
}
