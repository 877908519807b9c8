import earcut, { deviation } from 'earcut';
import RBush from 'rbush';
import { type Bounds, boundsOf, isPointInRing, signedArea } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { bakeNavMesh } from '../../navigation/bake/bake-nav-mesh.ts';
import type { LevelFloor } from '../level.ts';
import { floorOfMesh, toLevelMesh } from '../reading.ts';

/** An outline, and then its holes. */
export type Polygon = Vector2[][];

/** The default margin round obstacles, as a share of their extent. */
const MARGIN_SHARE = 0.1;

/** Each takes a pass over the largest polygon, so only so many are tried as lying within it. */
const MOST_TRIED = 20;

/** The share of its area by which a polygon's triangles may differ from it through rounding. */
const MOST_DEVIATION = 1e-9;

/** Rings without holes whose union is the polygon. */
function withoutHoles(polygon: Polygon): Vector2[][] {
  if (polygon.length === 1) return polygon;
  const points = polygon.flat();
  let start = 0;
  const holeStarts = polygon.slice(0, -1).map((ring) => (start += ring.length));
  const flat = points.flatMap(({ x, y }) => [x - points[0].x, y - points[0].y]);
  const corners = earcut(flat, holeStarts);
  // Triangles keep the corners exact, but go astray where rings cross or holes overlap. The baker takes those too.
  if (deviation(flat, holeStarts, 2, corners) > MOST_DEVIATION)
    return floorOfMesh(toLevelMesh(bakeNavMesh({ walkable: [polygon[0]], blocked: polygon.slice(1) }), 'z'), 'z').walkable;
  return Array.from({ length: corners.length / 3 }, (_, index) => [0, 1, 2].map((side) => points[corners[3 * index + side]]));
}

/**
 * The floor with these polygons. A blocked ring is cut from every walkable one, so a hole can be listed as blocked only if no
 * other polygon, such as an island, may reach into it.
 */
export function floorOfPolygons(floors: readonly Polygon[], obstacles: readonly Polygon[], walls: Vector2[][]): LevelFloor {
  const outlines = new RBush<Bounds & { owner: Polygon }>().load(floors.map((owner) => ({ ...boundsOf(owner[0]), owner })));
  const isClear = (hole: Vector2[], polygon: Polygon): boolean =>
    outlines.search(boundsOf(hole)).every(({ owner }) => owner === polygon);
  const parts = floors.map((polygon) => {
    const [outline, ...holes] = polygon;
    return holes.every((hole) => isClear(hole, polygon))
      ? { rings: [outline], holes }
      : { rings: withoutHoles(polygon), holes: [] };
  });
  return {
    walkable: parts.flatMap((part) => part.rings),
    blocked: [...parts.flatMap((part) => part.holes), ...obstacles.flatMap(withoutHoles)],
    walls,
  };
}

/** Whether a polygon is seen to lie on the largest one, as a column does that was drawn as a polygon and not as a hole. */
export function hasCoveredPolygon(floors: readonly Polygon[]): boolean {
  if (floors.length < 2) return false;
  const areas = floors.map(([outline]) => Math.abs(signedArea(outline)));
  const largest = floors[areas.reduce((best, area, index) => (area > areas[best] ? index : best), 0)];
  const isCovered = (point: Vector2): boolean => largest.every((ring, index) => isPointInRing(point, ring) === (index === 0));
  const samplesOf = ([outline]: Polygon): Vector2[] => {
    const { minX, minY, maxX, maxY } = boundsOf(outline);
    const corners = outline.filter(({ x, y }) => x === minX || x === maxX || y === minY || y === maxY).slice(0, MOST_TRIED);
    return [{ x: (minX + maxX) / 2, y: (minY + maxY) / 2 }, ...corners];
  };
  return floors.slice(0, MOST_TRIED).some((polygon) => polygon !== largest && samplesOf(polygon).every(isCovered));
}

/** A rectangle round the points, for a file that draws obstacles and no floor. */
export function openGround(points: readonly Vector2[], margin?: number): Vector2[] {
  const { minX, minY, maxX, maxY } = boundsOf(points);
  const room = margin ?? MARGIN_SHARE * Math.max(maxX - minX, maxY - minY);
  const [left, bottom, right, top] = [minX - room, minY - room, maxX + room, maxY + room];
  return [
    { x: left, y: bottom },
    { x: right, y: bottom },
    { x: right, y: top },
    { x: left, y: top },
  ];
}
