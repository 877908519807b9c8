import { type Bounds, boundsOf } from '../../math/ring.ts';
import { boxOfCut, type Cut, cutFace } from '../bake/cut-face.ts';
import { hairlineOf } from '../bake/floor.ts';
import { Grid } from '../bake/grid.ts';
import { BoxIndex, grown } from '../mesh/boxes.ts';
import { type Face, heightOnSlope, slopeOf } from '../mesh/face.ts';
import type { Carver } from './content.ts';
import { isSameList } from './memo.ts';
import { Patch } from './patch.ts';

/**
 * A patch with something taken out of some faces. The others stay as they are, and if all do, so does the patch.
 * `cutTolerance` is how far rounding may have moved the cuts.
 */
export function cutPatch(patch: Patch, cutsOf: (face: Face) => Cut[], cutTolerance = 0): Patch {
  const cuts = patch.faces.map(cutsOf);
  const gridOf = (face: Face, least: number): Grid => new Grid(boundsOf(face.corners), least);
  const tolerance = patch.faces.reduce(
    (least, face, place) => (cuts[place].length > 0 ? gridOf(face, least).tolerance : least),
    Math.max(patch.tolerance, cutTolerance),
  );
  const faces = patch.faces.flatMap((face, place) =>
    cuts[place].length > 0 ? cutFace(face, cuts[place], gridOf(face, tolerance)) : face,
  );
  return isSameList(faces, patch.faces) ? patch : new Patch(faces, tolerance);
}

/** The box within which a carver takes ground from bodies of this radius. */
export function boxOfCarver(carver: Carver, radius: number): Bounds {
  return boxOfCut({ ...carver, margin: carver.margin + radius });
}

/** Whether the face, where it passes the carver, comes between the carver's bottom, less a step, and its top. */
function standsOn(carver: Carver, face: Face, stepHeight: number): boolean {
  if (carver.bottom === -Infinity) return true;
  const slope = slopeOf(face.corners);
  const { minX, minY, maxX, maxY } = boxOfCut(carver);
  const below = [minX, maxX].flatMap((x) => [minY, maxY].map((y) => heightOnSlope(slope, { x, y })));
  const own = (face.detail ?? face.corners).map(({ height }) => height);
  const overlaps = (heights: number[]): boolean =>
    Math.max(...heights) >= carver.bottom - stepHeight && Math.min(...heights) < carver.top;
  return overlaps(own) && (face.detail !== undefined || overlaps(below));
}

/** A patch without the ground that bodies of this radius cannot stand on for the carvers. */
export function carvePatch(patch: Patch, carvers: readonly Carver[], radius: number, stepHeight: number): Patch {
  const hairline = hairlineOf(patch.box, patch.tolerance);
  const index = new BoxIndex(carvers, (carver) => grown(boxOfCarver(carver, radius), hairline));
  return cutPatch(patch, (face) =>
    index
      .itemsIn(boundsOf(face.corners))
      .filter((carver) => standsOn(carver, face, stepHeight))
      .map(({ line, filled, margin }) => ({ line, filled, margin: Math.max(margin + radius, filled ? 0 : hairline) })),
  );
}
