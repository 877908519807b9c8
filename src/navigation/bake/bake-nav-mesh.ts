import { checkChoice, checkOptions, checkRange } from '../../errors.ts';
import { MAX_COORDINATE, type UpAxis } from '../../math/point.ts';
import { contentOfParts } from '../assembly/content.ts';
import { MapBuilder } from '../assembly/map-builder.ts';
import { meshOfSurface } from '../assembly/mesh-of-surface.ts';
import { partsOfOutlines } from '../assembly/parts.ts';
import type { NavMesh } from '../mesh/nav-mesh.ts';
import { checkHasFloor, OUTLINE_OPTIONS, type Outlines, readOutlines } from './outlines.ts';

/** What {@link bakeNavMesh} takes. */
export interface BakeOptions extends Outlines {
  /** How far the mesh keeps from every wall. 0 by default. */
  readonly agentRadius?: number;
  /** The up axis of points that have three numbers. `'z'` by default. */
  readonly up?: UpAxis;
}

/**
 * A mesh of convex polygons over all that is `walkable` and not `blocked`, at least `agentRadius` from every border and wall.
 * It has no polygons if a body of that size fits nowhere.
 */
export function bakeNavMesh(options: BakeOptions): NavMesh {
  checkOptions('bakeNavMesh', options, [...OUTLINE_OPTIONS, 'agentRadius', 'up']);
  const { agentRadius = 0, up = 'z' } = options;
  checkRange('agentRadius', agentRadius, 0, MAX_COORDINATE);
  const outlines = readOutlines(options, checkChoice('up', up, ['y', 'z']));
  checkHasFloor(outlines, up);
  const content = contentOfParts(partsOfOutlines(outlines, (point) => point));
  return meshOfSurface(new MapBuilder().surface(content, agentRadius), up);
}
