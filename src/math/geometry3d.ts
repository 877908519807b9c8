export {
  getClosestPointsBetweenSegments,
  getClosestPointToSegment,
  getClosestPointToSegmentUncapped,
  rayIntersectsTriangle,
  segmentIntersectsTriangle,
} from './geometry/lines3d.ts';
export { buildBoxPlanes, buildCapsulePlanes, buildCylinderPlanes, clipPolygon } from './geometry/plane-sets.ts';
export { segmentIntersectsConvex, segmentIntersectsCylinder, segmentIntersectsSphere } from './geometry/solids.ts';
