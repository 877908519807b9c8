// Columns are writable, so nothing announces a change to them. A map is instead compared, value by value, with what it was.
import { LinkEnds } from '../../components/maps/nav-link.ts';
import { MapRadii } from '../../components/maps/nav-map.ts';
import { RegionGeometries } from '../../components/maps/nav-region.ts';
import { ObstacleOutlines } from '../../components/obstacle.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import type { Sources } from './members.ts';

/** Numbers, and regions' geometry by identity. */
export type Signature = unknown[];

/** The parameters of the FNV-1a hash. */
const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

export function signPose(world: World, entity: number, into: Signature = []): Signature {
  const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = world.components.Transform;
  into.push(x[entity], y[entity], z[entity], qx[entity], qy[entity], qz[entity], qw[entity], sx[entity], sy[entity], sz[entity]);
  const { shearXY, shearXZ, shearYZ } = world.stores.LocalTransform.hidden;
  if (world.stores.LocalTransform.present[entity]) into.push(shearXY[entity], shearXZ[entity], shearYZ[entity]);
  return into;
}

export function signCarver(world: World, obstacle: number, into: Signature = []): Signature {
  const { radius, height, keepIn } = world.components.Obstacle;
  into.push(radius[obstacle], height[obstacle], keepIn[obstacle]);
  for (const { x, y } of recordsOf(world, ObstacleOutlines).get(obstacle) ?? []) into.push(x, y);
  return signPose(world, obstacle, into);
}

function signPassage(world: World, kind: 'NavRegion' | 'NavLink', entity: number, into: Signature): void {
  const { navigationLayers, enterCost, travelCost } = world.components[kind];
  into.push(entity, world.ecs.generation[entity], navigationLayers[entity], enterCost[entity], travelCost[entity]);
  signPose(world, entity, into);
}

/** Everything that a map's surfaces depend on. */
export function signMap(world: World, map: number, { regions, links, carvers }: Sources): Signature {
  const { NavMap, NavRegion, NavLink } = world.components;
  const [geometries, linkEnds] = [recordsOf(world, RegionGeometries), recordsOf(world, LinkEnds)];
  const { revision } = world.stores.NavRegion.hidden;
  const signature: Signature = [regions.length, links.length, ...(recordsOf(world, MapRadii).get(map) ?? [])];
  signature.push(NavMap.useEdgeConnections[map], NavMap.edgeConnectionMargin[map]);
  signature.push(NavMap.linkConnectionRadius[map], NavMap.stepHeight[map]);
  for (const region of regions) {
    signPassage(world, 'NavRegion', region, signature);
    signature.push(NavRegion.useEdgeConnections[region], revision[region], geometries.get(region));
  }
  for (const link of links) {
    signPassage(world, 'NavLink', link, signature);
    const ends = linkEnds.get(link);
    const points = ends ? [ends.start, ends.end] : [];
    for (const { x, y, height, anyHeight } of points) signature.push(x, y, height, ...(anyHeight ? [Infinity] : []));
    signature.push(NavLink.bidirectional[link]);
  }
  for (const carver of carvers) signCarver(world, carver, signature);
  return signature;
}

/** A hash of a signature's numbers, never 0. Unlike the signature, it can be kept in a snapshot. */
export function fingerprintOf(signature: Signature): number {
  const bytes = new Uint8Array(Float64Array.from(signature, (value) => (typeof value === 'number' ? value : 0)).buffer);
  let hash = FNV_OFFSET;
  for (const byte of bytes) hash = Math.imul(hash ^ byte, FNV_PRIME);
  return hash >>> 0 || 1;
}
