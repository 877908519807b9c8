import type { UpAxis } from '../../math/point.ts';
import type { NavMesh } from '../mesh/nav-mesh.ts';
import type { Surface } from '../surface.ts';
import { contentOfParts } from './content.ts';
import { MapBuilder } from './map-builder.ts';
import { partsOfMesh } from './parts.ts';

/** The surface of a map that holds this mesh alone, on layer 1 and at a cost of 1. */
export function surfaceOfMesh(mesh: NavMesh, up: UpAxis = 'z'): Surface {
  return new MapBuilder().surface(contentOfParts(partsOfMesh(mesh, up, (point) => point)), 0);
}
