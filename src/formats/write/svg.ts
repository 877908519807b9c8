import { boundsOf } from '../../math/ring.ts';
import type { GroundMesh } from './ground-mesh.ts';

/** The picture's longer side and its margin, in pixels. Viewers draw in single precision, so map coordinates are not kept. */
const LONGER_SIDE = 1000;
const MARGIN = 10;
const COLORS = { paper: '#ffffff', edge: '#8fb3d1', border: '#1d3b53' };
/** The fill's lightness in percent, on the lowest polygon and on the highest. */
const LIGHTNESS = { low: 90, high: 62 };

/** The edges that only one polygon has, as pairs of vertex indices. */
function borderOf({ polygons }: GroundMesh): number[][] {
  const lone = new Map<string, number[]>();
  for (const polygon of polygons) {
    for (const [corner, to] of polygon.entries()) {
      const ends = [polygon.at(corner - 1) ?? to, to].sort((a, b) => a - b);
      if (!lone.delete(ends.join())) lone.set(ends.join(), ends);
    }
  }
  return [...lone.values()];
}

/** The mesh from above, with its border drawn heavier and higher floors darker. */
export function writeSvg(mesh: GroundMesh, yDown: boolean): string {
  const { minX, minY, maxX, maxY } = boundsOf(mesh.vertices);
  const scale = LONGER_SIDE / (Math.max(maxX - minX, maxY - minY) || 1);
  const pixels = (length: number): number => Number((MARGIN + length * scale).toFixed(2));
  const pointAt = (index: number): string => {
    const { x, y } = mesh.vertices[index];
    return `${pixels(x - minX)},${pixels(yDown ? y - minY : maxY - y)}`;
  };
  const floors = mesh.polygons
    .map((polygon) => ({
      polygon,
      height: polygon.reduce((sum, index) => sum + mesh.vertices[index].height, 0) / polygon.length,
    }))
    .sort((a, b) => a.height - b.height);
  const [lowest, highest] = [floors[0].height, floors[floors.length - 1].height];
  const shapes = floors.map(({ polygon, height }) => {
    const lightness = LIGHTNESS.low + ((LIGHTNESS.high - LIGHTNESS.low) * (height - lowest)) / (highest - lowest || 1);
    return `<polygon points="${polygon.map(pointAt).join(' ')}" fill="hsl(207,60%,${Math.round(lightness)}%)"/>`;
  });
  const border = borderOf(mesh).map(([from, to]) => `M${pointAt(from)}L${pointAt(to)}`);
  const [width, height] = [maxX - minX, maxY - minY].map((extent) => Math.ceil(pixels(extent) + MARGIN));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<title>Navigation mesh of ${floors.length} polygons, from (${minX}, ${minY}) to (${maxX}, ${maxY})</title>`,
    `<rect width="100%" height="100%" fill="${COLORS.paper}"/>`,
    `<g stroke="${COLORS.edge}" stroke-width="0.4" stroke-linejoin="round">\n${shapes.join('\n')}\n</g>`,
    `<path d="${border.join('')}" fill="none" stroke="${COLORS.border}" stroke-linecap="round"/>`,
    '</svg>\n',
  ].join('\n');
}
