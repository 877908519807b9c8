import type { Point } from 'wayfolk';
import type { Vector2 } from 'wayfolk/math';

export const COLORS = { green: 0x5fdc9a, red: 0xff6b6b, amber: 0xffd166, white: 0xffffff };

const CIRCLE_CORNERS = 24;

export function rectangle(minX: number, minY: number, maxX: number, maxY: number): [number, number][] {
  return [
    [minX, minY],
    [maxX, minY],
    [maxX, maxY],
    [minX, maxY],
  ];
}

export function circle({ x, y }: Vector2, radius: number): Point[] {
  return Array.from({ length: CIRCLE_CORNERS }, (_, corner) => {
    const angle = (2 * Math.PI * corner) / CIRCLE_CORNERS;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

/** A point on the two ground axes, whichever way is up. */
export function onGround(point: Point, up: 'y' | 'z'): Vector2 {
  const [x, y, z] = 'x' in point ? [point.x, point.y, point.z] : [point[0], point[1], point[2]];
  return { x, y: up === 'y' ? (z ?? y) : y };
}
