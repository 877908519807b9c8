import { distanceBetween } from '../query/locate.ts';
import { clampToPolygon, extentOf, isOnLayers } from '../query/polygon.ts';
import { type Location, NONE, type Surface, type SurfaceLink, type SurfaceRegion } from '../surface.ts';

export const AT_WALL = 1;
const AT_SEAM = 2;
/** Places closer than this share of the map are one: well above what the outlines of regions are rounded to. */
const SAME_PLACE = 1e-6;

/** A link in one of the directions in which it may be taken. */
export interface Crossing {
  /** Index into `Terrain.crossings`. */
  readonly id: number;
  readonly link: SurfaceLink;
  readonly entry: Location;
  readonly exit: Location;
  /** The link's own price. Entering the region at its exit is extra. */
  readonly cost: number;
}

/** A set of polygons joined by edges. */
export interface Part {
  /** Whether distance costs the same throughout, and no border within it has a price. */
  isUniform: boolean;
  /** The crossings that start here. */
  readonly crossings: Crossing[];
}

/** A surface as it is for those who may use certain layers, with what searches need to know of it in advance. */
export interface Terrain {
  readonly surface: Surface;
  readonly layers: number;
  /** `edgeTwin`, with regions on other layers walled off. */
  readonly across: Int32Array;
  /** 1 for an edge at which the price changes, or a price is paid. A cheapest route may bend anywhere on it. */
  readonly isSeam: Uint8Array;
  /** One number for all the edges that start at a corner and are joined round it. Parts that only touch there differ. */
  readonly vertex: Int32Array;
  /** By edge: whether it starts `AT_WALL` or `AT_SEAM`, as bits. A taut route bends at no other corner. */
  readonly isCorner: Uint8Array;
  /** Whether any corner is free of walls and seams, as between the tiles of an open floor. */
  readonly hasLooseCorners: boolean;
  /** Index into `parts`, or NONE for a polygon on other layers. */
  readonly polygonPart: Int32Array;
  readonly parts: readonly Part[];
  readonly crossings: readonly Crossing[];
  /** The crossings that start, and that end, in each polygon that has any. */
  readonly departures: ReadonlyMap<number, readonly Crossing[]>;
  readonly arrivals: ReadonlyMap<number, readonly Crossing[]>;
  /** The lowest price of a unit of distance anywhere, which keeps estimates from being too high. */
  readonly leastTravelCost: number;
}

/** The region that a polygon belongs to. */
export function regionOf(surface: Surface, polygon: number): SurfaceRegion {
  return surface.regions[surface.polygonRegion[polygon]];
}

/** What a route pays to step from one polygon into another. */
export function enterCost(surface: Surface, from: number, into: number): number {
  const region = regionOf(surface, into);
  return region.owner === regionOf(surface, from).owner ? 0 : region.enterCost;
}

/** Derives a terrain, in time linear in the size of the surface. */
export function createTerrain(surface: Surface, layers: number): Terrain {
  const { across, isSeam } = classifyEdges(surface, layers);
  const { polygonPart, parts } = labelParts(surface, layers, across, isSeam);
  const crossings = listCrossings(surface, layers);
  for (const crossing of crossings) parts[polygonPart[crossing.entry.polygon]].crossings.push(crossing);
  const links = { crossings, departures: byPolygon(crossings, 'entry'), arrivals: byPolygon(crossings, 'exit') };
  const leastTravelCost = [...surface.regions, ...surface.links]
    .filter((toll) => toll.layers & layers)
    .reduce((least, toll) => Math.min(least, toll.travelCost), Infinity);
  const corners = labelCorners(surface, across, isSeam);
  return { surface, layers, across, isSeam, ...corners, polygonPart, parts, ...links, leastTravelCost };
}

function byPolygon(crossings: readonly Crossing[], end: 'entry' | 'exit'): Map<number, Crossing[]> {
  const lists = new Map<number, Crossing[]>();
  for (const crossing of crossings) lists.set(crossing[end].polygon, [...(lists.get(crossing[end].polygon) ?? []), crossing]);
  return lists;
}

function classifyEdges(surface: Surface, layers: number): Pick<Terrain, 'across' | 'isSeam'> {
  const { edgeTwin, edgePolygon, polygonRegion } = surface;
  const across = edgeTwin.slice();
  const isSeam = new Uint8Array(across.length);
  for (let edge = 0; edge < across.length; edge++) {
    if (across[edge] === NONE) continue;
    const here = edgePolygon[edge];
    const there = edgePolygon[across[edge]];
    if (!isOnLayers(surface, here, layers) || !isOnLayers(surface, there, layers)) across[edge] = NONE;
    else if (polygonRegion[here] !== polygonRegion[there]) isSeam[edge] = +changesPrice(surface, here, there);
  }
  return { across, isSeam };
}

function changesPrice(surface: Surface, here: number, there: number): boolean {
  if (regionOf(surface, here).travelCost !== regionOf(surface, there).travelCost) return true;
  return enterCost(surface, here, there) + enterCost(surface, there, here) > 0;
}

function labelParts(
  surface: Surface,
  layers: number,
  across: Int32Array,
  isSeam: Uint8Array,
): Pick<Terrain, 'polygonPart' | 'parts'> {
  const { firstEdge, edgePolygon } = surface;
  const polygonPart = new Int32Array(surface.polygonCount).fill(NONE);
  const parts: Part[] = [];
  for (let first = 0; first < surface.polygonCount; first++) {
    if (polygonPart[first] !== NONE || !isOnLayers(surface, first, layers)) continue;
    const part: Part = { isUniform: true, crossings: [] };
    polygonPart[first] = parts.push(part) - 1;
    const found = [first];
    for (const polygon of found) {
      for (let edge = firstEdge[polygon]; edge < firstEdge[polygon + 1]; edge++) {
        if (isSeam[edge]) part.isUniform = false;
        if (across[edge] === NONE || polygonPart[edgePolygon[across[edge]]] !== NONE) continue;
        polygonPart[edgePolygon[across[edge]]] = polygonPart[first];
        found.push(edgePolygon[across[edge]]);
      }
    }
  }
  return { polygonPart, parts };
}

function labelCorners(
  { edgeNext }: Surface,
  across: Int32Array,
  isSeam: Uint8Array,
): Pick<Terrain, 'vertex' | 'isCorner' | 'hasLooseCorners'> {
  const vertex = new Int32Array(across.length).fill(NONE);
  const isCorner = new Uint8Array(across.length);
  /** Numbers the edges round a corner, turning clockwise from `first` until a wall or `first` again. */
  const numberFan = (first: number): void => {
    for (let edge = first; edge !== NONE && vertex[edge] === NONE; edge = across[edge] === NONE ? NONE : edgeNext[across[edge]]) {
      vertex[edge] = first;
      isCorner[first] |= across[edge] === NONE ? AT_WALL : isSeam[edge] * AT_SEAM;
    }
  };
  for (let edge = 0; edge < across.length; edge++) if (across[edge] === NONE) numberFan(edgeNext[edge]);
  for (let edge = 0; edge < across.length; edge++) numberFan(edge);
  for (let edge = 0; edge < across.length; edge++) isCorner[edge] = isCorner[vertex[edge]];
  return { vertex, isCorner, hasLooseCorners: isCorner.includes(0) };
}

/** A link's end on the layers, if it is on any of them. One on the line between two regions belongs to both. */
function footingOf(surface: Surface, end: Location, layers: number): Location | undefined {
  if (isOnLayers(surface, end.polygon, layers)) return end;
  const slack = SAME_PLACE * extentOf(surface);
  return surface.index
    .search(end.x - slack, end.y - slack, end.x + slack, end.y + slack)
    .filter((polygon) => isOnLayers(surface, polygon, layers))
    .map((polygon) => clampToPolygon(surface, polygon, end.x, end.y))
    .find((place) => distanceBetween(place, end) <= slack);
}

function listCrossings(surface: Surface, layers: number): Crossing[] {
  const crossings: Crossing[] = [];
  for (const link of surface.links) {
    if (!(link.layers & layers)) continue;
    const [start, end] = [footingOf(surface, link.start, layers), footingOf(surface, link.end, layers)];
    if (!start || !end) continue;
    const cost = link.enterCost + link.travelCost * distanceBetween(start, end);
    crossings.push({ id: crossings.length, link, entry: start, exit: end, cost });
    if (link.bidirectional) crossings.push({ id: crossings.length, link, entry: end, exit: start, cost });
  }
  return crossings;
}

/** The parts that can be reached from a polygon, its own included. No search is needed to learn that there is no route. */
export function reachableParts({ parts, polygonPart }: Terrain, polygon: number): Set<number> {
  const reached = new Set([polygonPart[polygon]]);
  for (const part of reached) for (const { exit } of parts[part].crossings) reached.add(polygonPart[exit.polygon]);
  return reached;
}

/** Whether a route leads from one polygon to another. */
export function canReach(terrain: Terrain, from: number, to: number): boolean {
  const { polygonPart } = terrain;
  return polygonPart[from] === polygonPart[to] || reachableParts(terrain, from).has(polygonPart[to]);
}

/** Whether the cheapest route from the polygon is simply the shortest: there is no link to take and no price to weigh. */
export function isPlain({ parts, polygonPart }: Terrain, polygon: number): boolean {
  const part = parts[polygonPart[polygon]];
  return part.isUniform && part.crossings.length === 0;
}
