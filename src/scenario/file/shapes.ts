import * as z from 'zod';
import { MAX_COORDINATE } from '../../math/point.ts';

const coordinate = z.number().min(-MAX_COORDINATE).max(MAX_COORDINATE);
const POINT = 'expected a point, [x, y] or [x, y, z]';

export const point = z
  .union(
    [z.array(coordinate).min(2, POINT).max(3, POINT), z.strictObject({ x: coordinate, y: coordinate, z: coordinate.optional() })],
    POINT,
  )
  .meta({ id: 'point', description: 'Two numbers mean the two ground axes; three are world coordinates.' });

export const ring = z
  .array(point)
  .min(3, 'expected a ring of three or more points')
  .meta({ id: 'ring', description: 'The outline of a polygon, wound either way, with or without a closing point.' });

export const seconds = z.number().nonnegative();

export const seed = z.int();

/** Things by name. */
export function named<Thing extends z.ZodType>(thing: Thing): z.ZodDefault<z.ZodRecord<z.ZodString, Thing>> {
  return z.record(z.string(), thing).default(() => ({}) as never);
}
