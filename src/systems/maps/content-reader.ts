import { toGlobalGround } from '../../components/ground.ts';
import { LinkEnds } from '../../components/maps/nav-link.ts';
import { type Piece, RegionGeometries } from '../../components/maps/nav-region.ts';
import { ObstacleOutlines } from '../../components/obstacle.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { WayfolkError } from '../../errors.ts';
import type { Carver, LinkContent, LinkEnd, MapContent, RegionContent } from '../../navigation/assembly/content.ts';
import { Memo } from '../../navigation/assembly/memo.ts';
import { type Part, type Placement, partsOfMesh, partsOfOutlines } from '../../navigation/assembly/parts.ts';
import { distanceBetween } from '../../navigation/mesh/ring.ts';
import type { Toll } from '../../navigation/surface.ts';
import type { Sources } from './members.ts';
import { signCarver, signPose } from './signature.ts';

/** What is remembered of one entity. Duplicates share their geometry, so parts are remembered by entity and geometry. */
interface Remembered {
  readonly parts: Memo<object, readonly Part[]>;
}

const THROUGH_ALL_FLOORS = { bottom: -Infinity, top: Infinity };

function placementOf(world: World, entity: number): Placement {
  return (point) => {
    const placed = toGlobalGround(world, entity, point);
    if (Number.isFinite(placed.x + placed.y + placed.height)) return placed;
    throw new WayfolkError(
      'invalid-state',
      `entity ${entity} is part of a map, but its Transform holds a value that is not finite`,
    );
  };
}

function readToll(world: World, kind: 'NavRegion' | 'NavLink', owner: number): Toll {
  const { navigationLayers, enterCost, travelCost } = world.components[kind];
  return { owner, layers: navigationLayers[owner], enterCost: enterCost[owner], travelCost: travelCost[owner] };
}

function readLink(world: World, link: number): LinkContent[] {
  const ends = recordsOf(world, LinkEnds).get(link);
  const place = (end: LinkEnd): LinkEnd => ({ ...end, ...placementOf(world, link)(end) });
  const bidirectional = world.components.NavLink.bidirectional[link] === 1;
  return ends ? [{ ...readToll(world, 'NavLink', link), start: place(ends.start), end: place(ends.end), bidirectional }] : [];
}

/** An obstacle's shape in global coordinates. One that keeps agents in is a fence, with ground on both sides. */
export function readCarver(world: World, obstacle: number): Carver {
  const { radius, height, keepIn } = world.components.Obstacle;
  const place = placementOf(world, obstacle);
  const origin = place({ x: 0, y: 0, height: 0 });
  const top = place({ x: 0, y: 0, height: height[obstacle] }).height;
  const span =
    height[obstacle] > 0 ? { bottom: Math.min(origin.height, top), top: Math.max(origin.height, top) } : THROUGH_ALL_FLOORS;
  const corners = recordsOf(world, ObstacleOutlines)
    .get(obstacle)
    ?.map(({ x, y }) => place({ x, y, height: 0 }));
  if (corners) return { line: [...corners, corners[0]], filled: corners.length > 2 && !keepIn[obstacle], margin: 0, ...span };
  const rim = [place({ x: radius[obstacle], y: 0, height: 0 }), place({ x: 0, y: radius[obstacle], height: 0 })];
  return { line: [origin], filled: false, margin: Math.max(...rim.map((point) => distanceBetween(origin, point))), ...span };
}

/** Reads a map's entities into global coordinates. What has not changed comes back as the same objects. */
export class ContentReader {
  private remembered = new Map<number, Remembered>();
  private readonly carvers = new Memo<Remembered, Carver>();

  read(world: World, map: number, { regions, links, carvers }: Sources): MapContent {
    const { NavMap } = world.components;
    const old = this.remembered;
    this.remembered = new Map([...regions, ...carvers].map((entity) => [entity, old.get(entity) ?? { parts: new Memo() }]));
    return {
      edgeConnectionMargin: NavMap.useEdgeConnections[map] ? NavMap.edgeConnectionMargin[map] : 0,
      linkConnectionRadius: NavMap.linkConnectionRadius[map],
      stepHeight: NavMap.stepHeight[map],
      regions: regions.flatMap((region) => this.readRegion(world, region)),
      links: links.flatMap((link) => readLink(world, link)),
      carvers: carvers.map((entity) =>
        this.carvers.get(this.recall(entity), signCarver(world, entity), () => readCarver(world, entity)),
      ),
    };
  }

  private recall(entity: number): Remembered {
    return this.remembered.get(entity) as Remembered;
  }

  /** One entry for a mesh, or one for each piece. */
  private readRegion(world: World, region: number): RegionContent[] {
    const geometry = recordsOf(world, RegionGeometries).get(region);
    if (!geometry) return [];
    const [pose, place, { parts }] = [signPose(world, region), placementOf(world, region), this.recall(region)];
    const toll = readToll(world, 'NavRegion', region);
    const useEdgeConnections = world.components.NavRegion.useEdgeConnections[region] === 1;
    if ('mesh' in geometry) {
      return [
        { toll, useEdgeConnections, parts: parts.get(geometry.mesh, pose, () => partsOfMesh(geometry.mesh, world.up, place)) },
      ];
    }
    const tolls = new Map<string, Toll>();
    // In the order of their keys, so that the order of edits leaves no trace.
    const pieces = [...geometry.pieces].sort(([a], [b]) => (a < b ? -1 : 1));
    return pieces.map(([, piece]) => ({
      toll: tollOfPiece(piece, toll, tolls),
      useEdgeConnections,
      parts: parts.get(piece, pose, () => partsOfOutlines(piece, place)),
    }));
  }
}

/** Pieces with equal tolls get the same object from `known`, and so count as one region of the surface. */
function tollOfPiece(piece: Piece, toll: Toll, known: Map<string, Toll>): Toll {
  const layers = (toll.layers & (piece.navigationLayers ?? toll.layers)) >>> 0;
  const travelCost = toll.travelCost * (piece.travelCost ?? 1);
  const key = `${layers} ${travelCost}`;
  if (!known.has(key)) known.set(key, { ...toll, layers, travelCost });
  return known.get(key) as Toll;
}
