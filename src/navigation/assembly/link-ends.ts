import type { GroundPoint } from '../../math/point.ts';
import { isPointInRing } from '../../math/ring.ts';
import { type Face, heightOnFace, pointBetween } from '../mesh/face.ts';
import { after, fractionAlong } from '../mesh/ring.ts';
import type { Location, SurfaceLink } from '../surface.ts';
import type { Ground } from './assemble.ts';
import type { LinkContent } from './content.ts';

/** A polygon of a surface as a face. */
export function faceOf(ground: Ground, polygon: number): Face {
  const { firstEdge, edgeX, edgeY, edgeHeight, firstTriangle, triangles } = ground;
  const corners: GroundPoint[] = [];
  const detail: GroundPoint[] = [];
  for (let edge = firstEdge[polygon]; edge < firstEdge[polygon + 1]; edge++) {
    corners.push({ x: edgeX[edge], y: edgeY[edge], height: edgeHeight[edge] });
  }
  for (let at = 9 * firstTriangle[polygon]; at < 9 * firstTriangle[polygon + 1]; at += 3) {
    detail.push({ x: triangles[at], y: triangles[at + 1], height: triangles[at + 2] });
  }
  return { corners, detail };
}

function candidatesOn({ corners }: Face, point: GroundPoint): GroundPoint[] {
  if (isPointInRing(point, corners)) return [point];
  return corners.map((from, index) => {
    const to = after(corners, index);
    return pointBetween(from, to, Math.max(0, Math.min(1, fractionAlong(from, to, point))));
  });
}

function findLanding(ground: Ground, point: GroundPoint, reach: number): Location | undefined {
  let best: Location | undefined;
  let bestSquare = reach * reach;
  for (const polygon of ground.index.search(point.x - reach, point.y - reach, point.x + reach, point.y + reach)) {
    const face = faceOf(ground, polygon);
    for (const { x, y } of candidatesOn(face, point)) {
      const height = heightOnFace(face, { x, y });
      const [dx, dy, rise] = [x - point.x, y - point.y, height - point.height];
      const square = dx * dx + dy * dy + rise * rise;
      if (best ? square < bestSquare : square <= bestSquare) [best, bestSquare] = [{ x, y, height, polygon }, square];
    }
  }
  return best;
}

/** The links that have ground within `reach` of both ends, with their ends moved to the nearest. */
export function landLinks(ground: Ground, links: readonly LinkContent[], reach: number): SurfaceLink[] {
  return links.flatMap((link) => {
    const [start, end] = [findLanding(ground, link.start, reach), findLanding(ground, link.end, reach)];
    return start && end ? [{ ...link, start, end }] : [];
  });
}
