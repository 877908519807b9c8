import { agentsLayer } from './layers/agents.ts';
import { curvesLayer, followersLayer } from './layers/curves.ts';
import { densityLayer } from './layers/density.ts';
import { linksLayer } from './layers/links.ts';
import { bordersLayer, connectionsLayer, meshLayer } from './layers/mesh.ts';
import { obstaclesLayer } from './layers/obstacles.ts';
import { pathsLayer } from './layers/paths.ts';
import { avoidanceLayer, corridorLayer } from './layers/selection.ts';
import { spatialIndexLayer } from './layers/spatial-index.ts';
import { tilesLayer } from './layers/tiles.ts';
import type { Layer } from './scene.ts';

/** A drawing, from the bottom to the top. */
export const LAYERS: readonly Layer[] = [
  meshLayer,
  tilesLayer,
  densityLayer,
  connectionsLayer,
  bordersLayer,
  obstaclesLayer,
  spatialIndexLayer,
  pathsLayer,
  corridorLayer,
  curvesLayer,
  linksLayer,
  agentsLayer,
  followersLayer,
  avoidanceLayer,
];
