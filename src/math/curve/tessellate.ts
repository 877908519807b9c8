import { checkInteger, checkNonNegative, checkPositive } from '../../errors.ts';
import { degToRad } from '../angle.ts';
import type { Vector3 } from '../types.ts';
import * as vec3 from '../vec3.ts';
import { type Bezier, controlLength, halve, lift, segmentCount, segmentOf } from './bezier.ts';
import type { Curve } from './curve.ts';

/** Each stage doubles the work: this many make two million points a segment. */
const MOST_STAGES = 20;

/** The curve's own points, and between them what `fill` adds for each segment. */
function polyline(curve: Curve, fill: (segment: Bezier, points: Vector3[]) => void): Vector3[] {
  const points = curve.points.slice(0, 1).map(({ position }) => lift(position));
  for (let index = 0; index < segmentCount(curve); index++) {
    const segment = segmentOf(curve, index);
    fill(segment, points);
    points.push(segment[3]);
  }
  return points;
}

/** A polyline that has more points where the curve bends more. */
export function tessellateByAngle(curve: Curve, maxStages: number, toleranceDegrees: number): Vector3[] {
  checkInteger('maxStages', maxStages, 0, MOST_STAGES);
  const tolerance = degToRad(checkNonNegative('toleranceDegrees', toleranceDegrees));
  // Both halves are examined even if the whole looks straight, since an S-bend does.
  const examine = (span: Bezier, points: Vector3[], stage = 0): void => {
    const [first, second] = halve(span);
    const middle = second[0];
    if (stage < maxStages) examine(first, points, stage + 1);
    if (vec3.angleTo(vec3.subtract(middle, span[0]), vec3.subtract(span[3], middle)) > tolerance) points.push(middle);
    if (stage < maxStages) examine(second, points, stage + 1);
  };
  return polyline(curve, examine);
}

/** A polyline whose points lie at most `toleranceLength` apart, as far as `maxStages` halvings allow. */
export function tessellateByLength(curve: Curve, maxStages: number, toleranceLength: number): Vector3[] {
  checkInteger('maxStages', maxStages, 0, MOST_STAGES);
  checkPositive('toleranceLength', toleranceLength);
  const examine = (span: Bezier, points: Vector3[], stage = 0): void => {
    if (stage === maxStages || controlLength(span) <= toleranceLength) return;
    const [first, second] = halve(span);
    examine(first, points, stage + 1);
    points.push(second[0]);
    examine(second, points, stage + 1);
  };
  return polyline(curve, examine);
}
