import { NONE, type Surface } from '../../../navigation/surface.ts';
import { debugPalette, type Ink, ink, mixColors, sampleRamp } from '../palette.ts';
import { cornerOf, cornersOf, type Layer, middleOf, type Scene } from '../scene.ts';
import { MEDIUM, type Sketch, THICK, THIN } from '../sketch.ts';

/** The ramp of costs reaches this many doublings either way. */
const COST_OCTAVES = 3;
/** How much lighter the highest ground is than the lowest, so that slopes and storeys show from above. */
const HEIGHT_LIGHT = 0.11;
const EDGE_OPACITY = 0.1;

function ownerOf(surface: Surface, polygon: number): number {
  return surface.regions[surface.polygonRegion[polygon]].owner;
}

/** Gives a function from a polygon to its colour. Regions and islands take the ground colours in turn. */
function colorerOf(surface: Surface, { settings }: Scene): (polygon: number) => number {
  const { ground, cost } = debugPalette;
  if (settings.mesh === 'cost') {
    const octaves = (polygon: number): number => Math.log2(surface.regions[surface.polygonRegion[polygon]].travelCost);
    return (polygon) => sampleRamp(cost, 0.5 + octaves(polygon) / (2 * COST_OCTAVES));
  }
  const isByIsland = settings.mesh === 'island';
  const labels = new Set(isByIsland ? surface.polygonIsland : surface.regions.map(({ owner }) => owner));
  const colors = new Map([...labels].map((label, turn) => [label, ground[turn % ground.length]]));
  return (polygon) => colors.get(isByIsland ? surface.polygonIsland[polygon] : ownerOf(surface, polygon)) ?? ground[0];
}

function drawPolygons(sketch: Sketch, surface: Surface, scene: Scene): void {
  const colorOf = colorerOf(surface, scene);
  const polygons = Array.from({ length: surface.polygonCount }, (_, polygon) => {
    const corners = cornersOf(surface, polygon);
    return { corners, height: middleOf(corners).height, color: colorOf(polygon) };
  });
  // From the lowest up, so that without a depth buffer the upper storey covers the lower.
  polygons.sort((a, b) => a.height - b.height);
  const lowest = polygons[0]?.height ?? 0;
  const span = (polygons.at(-1)?.height ?? 0) - lowest;
  const lightAt = (height: number): number => (span > 0 ? HEIGHT_LIGHT * Math.max(0, Math.min(1, (height - lowest) / span)) : 0);
  for (const { corners, color } of polygons) {
    const inks = corners.map(({ height }) => ink(mixColors(color, debugPalette.edge, lightAt(height))));
    for (let i = 2; i < corners.length; i++)
      sketch.triangle(corners[0], corners[i - 1], corners[i], inks[0], inks[i - 1], inks[i]);
  }
}

function drawEdges(
  sketch: Sketch,
  surface: Surface,
  pen: Ink,
  width: number,
  wants: (edge: number, twin: number) => boolean,
): void {
  surface.edgeTwin.forEach((twin, edge) => {
    if (wants(edge, twin)) sketch.line(cornerOf(surface, edge), cornerOf(surface, surface.edgeNext[edge]), pen, width);
  });
}

export const meshLayer: Layer = {
  name: 'mesh',
  isOn: ({ settings }) => settings.mesh !== false,
  inputs: ({ surface }) => [surface],
  draw(sketch, scene) {
    if (!scene.surface) return;
    drawPolygons(sketch, scene.surface, scene);
    drawEdges(sketch, scene.surface, ink(debugPalette.edge, EDGE_OPACITY), THIN, (edge, twin) => twin > edge);
  },
};

export const bordersLayer: Layer = {
  name: 'borders',
  isOn: ({ settings }) => settings.borders,
  inputs: ({ surface }) => [surface],
  draw(sketch, { surface }) {
    if (surface) drawEdges(sketch, surface, ink(debugPalette.border), MEDIUM, (_, twin) => twin === NONE);
  },
};

export const connectionsLayer: Layer = {
  name: 'connections',
  isOn: ({ settings }) => settings.connections,
  inputs: ({ surface }) => [surface],
  draw(sketch, { surface }) {
    if (!surface) return;
    const ownerAt = (edge: number): number => ownerOf(surface, surface.edgePolygon[edge]);
    const joinsRegions = (edge: number, twin: number): boolean => twin > edge && ownerAt(edge) !== ownerAt(twin);
    drawEdges(sketch, surface, ink(debugPalette.connection, 0.7), THICK, joinsRegions);
  },
};
