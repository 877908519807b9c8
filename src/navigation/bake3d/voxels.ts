// The phases of Recast (Mononen 2009), as navcat has them. It takes y as up and counts in voxels.
import {
  BuildContext,
  type BuildContextState,
  buildCompactHeightfield,
  buildContours,
  buildDistanceField,
  buildPolyMesh,
  buildPolyMeshDetail,
  buildRegions,
  type CompactHeightfield,
  ContourBuildFlags,
  createHeightfield,
  erodeWalkableArea,
  filterLedgeSpans,
  filterLowHangingWalkableObstacles,
  filterWalkableLowHeightSpans,
  markConvexPolyArea,
  NULL_AREA,
  type PolyMesh,
  type PolyMeshDetail,
  rasterizeTriangles,
  WALKABLE_AREA,
} from 'navcat';
import type { Model } from './model.ts';
import type { BakeJob, Measures } from './options.ts';

/** Keeps a length of a whole number of voxels from being rounded to the next. */
const VOXEL_NOISE = 1e-6;
/** The model is lowered by this much of a voxel, so that noise cannot lift a round height into the next. */
const SINK = 0.01;
/** Regions of fewer voxels are merged into their neighbours, which gives fewer and rounder polygons. */
const MERGED_REGION_VOXELS = 400;
/** Longer borders, in voxels, are split, which avoids long thin polygons. */
const LONGEST_BORDER_VOXELS = 80;
const MAX_CORNERS = 6;
/** The headroom that navcat takes, in voxels. Its compact field keeps that in a byte. */
const HEADROOM = { min: 3, max: 255 };

const voxelsIn = (length: number, voxel: number): number => Math.floor(length / voxel + VOXEL_NOISE);
const voxelsOver = (length: number, voxel: number): number => Math.ceil(length / voxel - VOXEL_NOISE);

function voxelize(
  context: BuildContextState,
  model: Model,
  walkable: readonly boolean[],
  measures: Measures,
): CompactHeightfield {
  const { cellSize, cellHeight } = measures;
  const { size } = model;
  const headroom = Math.max(HEADROOM.min, voxelsOver(measures.agentHeight, cellHeight));
  // Both ends of a step are rounded up to a voxel, so the limit must be too.
  const climb = voxelsOver(measures.agentMaxClimb, cellHeight);
  // The ledge filter also drops a voxel whose neighbours differ by more than it is given, and on short treads they are two steps
  // apart.
  const ledge = Math.max(climb, Math.min(2 * climb, Math.floor(headroom / 3)));
  const [width, depth] = [Math.max(1, voxelsOver(size.x, cellSize)), Math.max(1, voxelsOver(size.y, cellSize))];
  const field = createHeightfield(
    width,
    depth,
    [0, 0, 0, width * cellSize, size.height + cellHeight, depth * cellSize],
    cellSize,
    cellHeight,
  );
  const positions = model.points.flatMap(({ x, y, height }) => [x, Math.max(0, height - SINK * cellHeight), y]);
  const areas = walkable.map((isWalkable) => (isWalkable ? WALKABLE_AREA : NULL_AREA));
  rasterizeTriangles(context, field, positions, model.triangles.flat(), areas, climb);
  filterLowHangingWalkableObstacles(field, climb);
  filterLedgeSpans(field, headroom, ledge);
  filterWalkableLowHeightSpans(field, headroom);
  return buildCompactHeightfield(context, Math.min(headroom, HEADROOM.max), climb, field);
}

function obstruct(
  field: CompactHeightfield,
  { origin, size }: Model,
  job: BakeJob,
  { agentMaxClimb, cellHeight }: Measures,
): void {
  const withinModel = (height: number): number =>
    Math.max(-cellHeight, Math.min(size.height + 2 * cellHeight, height - origin.height));
  for (const { ring, bottom, top } of job.obstructions) {
    if (bottom - agentMaxClimb > origin.height + size.height) continue;
    const outline = ring.flatMap(({ x, y }) => [x - origin.x, 0, y - origin.y]);
    markConvexPolyArea(outline, withinModel(bottom - agentMaxClimb), withinModel(top), NULL_AREA, field);
  }
}

/** Polygons over the voxels that an agent can stand on, and their detailed heights. */
export function traceWalkableVoxels(
  job: BakeJob,
  model: Model,
  walkable: readonly boolean[],
  measures: Measures,
): { polygons: PolyMesh; detail: PolyMeshDetail } {
  const { cellSize } = measures;
  const context = BuildContext.create();
  const field = voxelize(context, model, walkable, measures);
  obstruct(field, model, job, measures);
  erodeWalkableArea(voxelsOver(measures.agentRadius, cellSize), field);
  buildDistanceField(field);
  buildRegions(context, field, 0, voxelsIn(measures.minIslandArea, cellSize * cellSize), MERGED_REGION_VOXELS);
  const error = measures.edgeMaxError / cellSize;
  const contours = buildContours(context, field, error, LONGEST_BORDER_VOXELS, ContourBuildFlags.CONTOUR_TESS_WALL_EDGES);
  const polygons = buildPolyMesh(context, contours, MAX_CORNERS);
  const spacing = Math.max(cellSize, measures.detailSampleDistance);
  return { polygons, detail: buildPolyMeshDetail(context, polygons, field, spacing, measures.detailSampleMaxError) };
}
