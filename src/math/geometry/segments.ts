// The closest points of segments, in terms of dot products, so that the plane and space share the reasoning.
import { clamp } from '../scalar.ts';

/** Below this squared sine, two segments count as parallel. */
const PARALLEL = 1e-14;

/**
 * How far along the first of two segments, from 0 to 1, its point closest to the second lies (Ericson, 2005, section 5.1.9).
 * The arguments are dot products of `a` and `b`, the segments as vectors, and `r`, from the start of the second to that of the
 * first.
 */
export function closestFraction(aa: number, ab: number, bb: number, ar: number, br: number): number {
  if (aa === 0) return 0;
  if (bb === 0) return clamp(-ar / aa, 0, 1);
  const spread = aa * bb - ab * ab;
  const alongFirst = spread > PARALLEL * aa * bb ? clamp((ab * br - ar * bb) / spread, 0, 1) : 0;
  const alongSecond = (ab * alongFirst + br) / bb;
  if (alongSecond >= 0 && alongSecond <= 1) return alongFirst;
  return clamp((ab * clamp(alongSecond, 0, 1) - ar) / aa, 0, 1);
}
