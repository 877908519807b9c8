import type { Command } from 'commander';
import { listNames } from '../formats/input/not-found.ts';
import type { Level, LevelLayer } from '../formats/level.ts';
import { readGroundPoint } from '../math/point.ts';
import { type Bounds, boundsOf } from '../math/ring.ts';
import { getMapInfo, getMapMesh } from '../world/maps/inspect.ts';
import { addLevelOptions, type LevelFlags, type LevelWorld, openLevelWorld } from './level-world.ts';
import { alignRows, plainNumber, printResult, printWarnings } from './report.ts';

interface Inspection extends Pick<Level, 'file' | 'format' | 'up' | 'origin' | 'counts' | 'layers' | 'warnings'> {
  /** What the file was read as. */
  kind: 'scene' | 'mesh' | 'floor' | 'model' | 'none';
  radius: number;
  area: number;
  polygons: number;
  islands: number;
  /** Of the walkable ground, on the two ground axes. */
  bounds: Bounds | null;
  /** Of its shapes and places, each once. */
  names: string[];
}

const WIDEST_COLUMN = 44;

const KIND_WORDS = {
  scene: 'a scene',
  mesh: 'a ready mesh',
  floor: 'the floor as drawn',
  model: 'a 3D model to bake',
  none: 'nothing to walk on',
};

function kindOf({ scene, mesh, floor, triangles }: Level): Inspection['kind'] {
  if (scene) return 'scene';
  if (mesh) return 'mesh';
  if (floor) return 'floor';
  return triangles ? 'model' : 'none';
}

function inspect({ level, world, warnings }: LevelWorld, radius: number): Inspection {
  const { file, format, up, origin, counts, layers } = level;
  const { area, polygonCount, islandCount } = getMapInfo(world, { radius });
  const corners = getMapMesh(world, { radius }).vertices.map((vertex) => readGroundPoint('a vertex', vertex, up));
  // Joining a ready mesh may split some of its polygons, and the user wants to hear of those in the file.
  const polygons = level.mesh?.polygons.length ?? polygonCount;
  const bounds = corners.length > 0 ? boundsOf(corners) : null;
  return {
    file,
    format,
    kind: kindOf(level),
    up,
    radius,
    area,
    polygons,
    islands: islandCount,
    bounds,
    origin,
    counts,
    layers,
    names: [...new Set(level.objects.flatMap(({ name }) => name || []))],
    warnings,
  };
}

function describe(inspection: Inspection): string[] {
  const { file, format, kind, up, radius, area, polygons, islands, bounds, origin, counts, names } = inspection;
  const span = (from: number, to: number): string => `${plainNumber(from)} to ${plainNumber(to)}`;
  const held = Object.entries(counts).filter(([, count]) => count > 0);
  return alignRows({
    file,
    format: `${format}, read as ${KIND_WORDS[kind]}, ${up} up`,
    holds: held.map(([name, count]) => `${name.replace(/[A-Z]/g, ' $&').toLowerCase()} ${count}`).join(', ') || undefined,
    area: `${plainNumber(area)}${origin ? ' m²' : ''}${radius > 0 ? `, for centres of radius ${radius}` : ''}`,
    polygons,
    islands,
    x: bounds ? span(bounds.minX, bounds.maxX) : undefined,
    [up === 'z' ? 'y' : 'z']: bounds ? span(bounds.minY, bounds.maxY) : undefined,
    origin: origin && `longitude ${origin.longitude.toFixed(7)}, latitude ${origin.latitude.toFixed(7)}`,
    names: names.length > 0 ? listNames(names) : undefined,
  });
}

/** A table of the layers. Names are quoted, as they may hold anything and are to be pasted into an option. */
function describeLayers(layers: readonly LevelLayer[] = []): string[] {
  const plain = (text: string): string => text.replace(/\p{Cc}/gu, ' ');
  const tally = (counts: Record<string, number>): string =>
    plain(
      Object.entries(counts)
        .map(([kind, count]) => `${count} ${kind}`)
        .join(', '),
    ) || 'nothing';
  const rows = layers.map(({ name, holds, made }) => [
    name === '' ? '(none)' : plain(JSON.stringify(name)),
    tally(holds),
    tally(made),
  ]);
  if (rows.length === 0) return [];
  rows.unshift(['layer', 'holds', 'made into']);
  const widths = [0, 1].map((column) => rows.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const pad = (cell: string, column: number): string => cell.padEnd(Math.min(widths[column] ?? 0, WIDEST_COLUMN));
  return ['', ...rows.map((row) => row.map(pad).join('  '))];
}

async function inspectFile(path: string, flags: LevelFlags): Promise<void> {
  const inspection = inspect(await openLevelWorld(path, flags), flags.radius);
  if (!flags.json) printWarnings(inspection.warnings);
  printResult(flags, inspection, [...describe(inspection), ...describeLayers(inspection.layers)]);
}

export function define(command: Command): void {
  addLevelOptions(command).action(inspectFile);
}
