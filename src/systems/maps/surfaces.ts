import { MapRadii } from '../../components/maps/nav-map.ts';
import type { World } from '../../components/world.ts';
import { type Resource, recordsOf, use } from '../../ecs/resource.ts';
import type { MapContent } from '../../navigation/assembly/content.ts';
import { MapBuilder } from '../../navigation/assembly/map-builder.ts';
import { isSameList } from '../../navigation/assembly/memo.ts';
import { roundUpRadius } from '../../navigation/assembly/size-class.ts';
import type { Surface } from '../../navigation/surface.ts';
import { ContentReader } from './content-reader.ts';
import { findSources, membersOf, type Sources } from './members.ts';
import { fingerprintOf, type Signature, signMap } from './signature.ts';

/** A map as it was last seen. Nothing is baked until a surface is asked for. */
interface MapView {
  readonly sources: Sources;
  readonly signature: Signature;
  readonly reader: ContentReader;
  readonly builder: MapBuilder;
  fingerprint?: number;
  content?: MapContent;
  /** Whether bodies of different sizes get different surfaces. */
  sizeMatters?: boolean;
}

/** By map. A view is checked against the world at each use, so it outlives a rollback, which then bakes nothing again. */
const MapViews: Resource<Map<number, MapView>, World> = {
  name: 'mapViews',
  role: 'cache',
  create: () => new Map(),
  restored() {},
};

function viewOf(world: World, map: number): MapView {
  const views = use(world, MapViews);
  const last = views.get(map);
  const sources = findSources(world, map);
  const signature = signMap(world, map, sources);
  if (last && isSameList(last.signature, signature)) return last;
  const view = { sources, signature, reader: last?.reader ?? new ContentReader(), builder: last?.builder ?? new MapBuilder() };
  views.set(map, view);
  return view;
}

export function forgetMap(world: World, map: number): void {
  use(world, MapViews).delete(map);
}

/** A hash of all that the map's surfaces depend on; 0 if nothing is on it. */
export function fingerprintMap(world: World, map: number): number {
  const view = viewOf(world, map);
  const { regions, links, carvers } = view.sources;
  view.fingerprint ??= regions.length + links.length + carvers.length > 0 ? fingerprintOf(view.signature) : 0;
  return view.fingerprint;
}

/** The radius, rounded up to one that the map is baked for. */
export function sizeClassOf(world: World, map: number, radius: number): number {
  return roundUpRadius(radius, recordsOf(world, MapRadii).get(map));
}

/** Whether the agents on a map move. Those whose map has been freed do. */
export function isMapActive(world: World, map: number): boolean {
  return !world.stores.NavMap.present[map] || world.components.NavMap.active[map] === 1;
}

/**
 * Where a body of this radius can walk on the map as it is now; undefined if the map has no region, and without polygons if all
 * its regions are disabled. It is the same object until the map changes, and for all radii if they make no difference.
 * Each call looks over the map's regions, links and obstacles, so make it once for a group of agents rather than for each.
 */
export function surfaceOf(world: World, map: number, radius: number): Surface | undefined {
  if (!world.stores.NavMap.present[map]) return undefined;
  const view = viewOf(world, map);
  if (view.sources.regions.length === 0 && membersOf(world, map, 'NavRegion').length === 0) return undefined;
  view.content ??= view.reader.read(world, map, view.sources);
  const { regions, carvers } = view.content;
  view.sizeMatters ??= carvers.length > 0 || regions.some(({ parts }) => parts.some(({ floor }) => floor));
  return view.builder.surface(view.content, view.sizeMatters ? sizeClassOf(world, map, radius) : 0);
}

/** A running total of the polygons made for a map's surfaces, without those that one surface took over from the one before. */
export function countRebuiltPolygons(world: World, map: number): number {
  return viewOf(world, map).builder.rebuiltPolygons;
}
