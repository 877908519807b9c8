export { makeAtlas } from './geometry/atlas.ts';
export {
  clipPolygons,
  excludePolygons,
  intersectPolygons,
  mergePolygons,
} from './geometry/booleans.ts';
export {
  getClosestPointsBetweenSegments,
  getClosestPointToSegment,
  getClosestPointToSegmentUncapped,
  isPointInCircle,
  lineIntersectsLine,
  pointIsInsideTriangle,
  segmentIntersectsCircle,
  segmentIntersectsSegment,
} from './geometry/lines2d.ts';
export { offsetPolygon, offsetPolyline } from './geometry/offsets.ts';
export { convexHull, getSignedArea, isPointInPolygon, isPolygonClockwise } from './geometry/polygons.ts';
export { clipPolylineWithPolygon, intersectPolylineWithPolygon } from './geometry/polylines.ts';
export { triangulateDelaunay, triangulatePolygon } from './geometry/triangulation.ts';
