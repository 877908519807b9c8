import { cos, hypot, sin } from '../../math/portable.ts';
import type { Vector2 } from '../../math/types.ts';
import type { Section } from './section.ts';

/** An outline, or a line of no thickness. */
export interface ShapeOutline {
  points: Vector2[];
  closed: boolean;
}

export const SHAPE_TYPES = /Shape(?:[23]D)?$/;
const CIRCLE_SIDES = 16;
const DEFAULT_RADIUS_2D = 10;
const DEFAULT_CAPSULE_HEIGHT_2D = 20;

/** The outlines of one of Godot 3's 2D collision shapes, or `undefined` for a kind that has none, such as a ray. */
export function outlinesOfShape(shape: Section): ShapeOutline[] | undefined {
  switch (shape.type) {
    case 'ConvexPolygonShape2D':
      return [{ points: shape.points2('points'), closed: true }].filter(({ points }) => points.length >= 3);
    case 'ConcavePolygonShape2D':
      return chainSegments(shape.points2('segments'));
    case 'SegmentShape2D':
      return [
        { points: [shape.vector2('a'), shape.has('b') ? shape.vector2('b') : { x: 0, y: DEFAULT_RADIUS_2D }], closed: false },
      ];
    case 'RectangleShape2D':
      return [rectangle(shape.vector2('extents', DEFAULT_RADIUS_2D))];
    case 'CircleShape2D':
      return [capsule(shape.number('radius', DEFAULT_RADIUS_2D), 0)];
    case 'CapsuleShape2D':
      return [capsule(shape.number('radius', DEFAULT_RADIUS_2D), shape.number('height', DEFAULT_CAPSULE_HEIGHT_2D))];
    default:
      return undefined;
  }
}

/** How far a 2D or 3D collision shape of Godot 3 reaches from its origin along the ground. */
export function reachOfShape(shape: Section): number {
  if (shape.type.endsWith('2D')) {
    const points = outlinesOfShape(shape)?.flatMap((outline) => outline.points) ?? [];
    return points.reduce((reach, { x, y }) => Math.max(reach, hypot(x, y)), 0);
  }
  if (shape.type !== 'BoxShape') return shape.number('radius', 1);
  const [x, , z] = shape.tuple('extents', [1, 1, 1]);
  return hypot(x, z);
}

function rectangle({ x, y }: Vector2): ShapeOutline {
  return { points: [-1, 1, 1, -1].map((side, corner) => ({ x: side * x, y: corner < 2 ? -y : y })), closed: true };
}

/** Upright, with `length` between the centres of its ends. */
function capsule(radius: number, length: number): ShapeOutline {
  const arc = Array.from({ length: CIRCLE_SIDES / 2 + (length === 0 ? 0 : 1) }, (_, corner) => {
    const angle = (2 * Math.PI * corner) / CIRCLE_SIDES;
    return { x: radius * cos(angle), y: radius * sin(angle) + length / 2 };
  });
  return { points: [...arc, ...arc.map(({ x, y }) => ({ x: -x, y: -y }))], closed: true };
}

/** Joins pairs of ends into lines. A line that comes back to its start is an outline. */
function chainSegments(ends: readonly Vector2[]): ShapeOutline[] {
  const isSame = (a: Vector2 | undefined, b: Vector2 | undefined): boolean => a?.x === b?.x && a?.y === b?.y;
  const lines: Vector2[][] = [];
  for (let at = 0; at + 1 < ends.length; at += 2) {
    const line = lines.at(-1);
    if (line && isSame(line.at(-1), ends[at])) line.push(ends[at + 1]);
    else lines.push([ends[at], ends[at + 1]]);
  }
  return lines.map((line) =>
    line.length > 3 && isSame(line[0], line.at(-1)) ? { points: line.slice(1), closed: true } : { points: line, closed: false },
  );
}
