import { createWorld, getMapInfo, type World } from 'wayfolk';
import { addLevel, type Level } from 'wayfolk/formats';
import type { OverlayShape } from 'wayfolk/pixi';
import { entitiesOf } from '../../src/formats/add-level.ts';
import type { Panel } from '../shell/panel.ts';
import { roam, scatterAgents, wander } from './roaming.ts';
import type { Play } from './scene.ts';
import { COLORS } from './shapes.ts';

const PERSON_RADIUS = 0.25;
/** A walking pace, in radii a second. */
const PACE = 5.6;
/** The side of a square, in metres, from a small room to a district. Ground outside this range is in some other unit. */
const METRIC_SIDES = { min: 3, max: 3000 };
/** The share of the ground that the crowd covers at first. */
const COVER = 0.04;
const USUAL_AGENTS = { min: 10, max: 2000 };
const MOST_AGENTS = 5000;
const SPARE_ENTITIES = 16;

/** A level in a world of its own, and the radius of the bodies that are to walk on it. */
export interface Ground {
  level: Level;
  world: World;
  area: number;
  radius: number;
}

const isInPixels = ({ format, up }: Level): boolean => up === 'z' && (format === 'tiled' || format === 'godot');

/**
 * Whether y points up the screen, as in a floor plan. Tiles, grids, SVG and 3D levels have their second ground axis downwards.
 */
export const isYUp = (level: Level): boolean => level.up === 'z' && !isInPixels(level) && !level.grid && level.format !== 'svg';

/** Files do not name their unit, so the size of a body is a guess. */
function guessRadius(level: Level, area: number): number {
  const side = Math.sqrt(area);
  const tileMap = level.tileMap ?? level.scene?.find((node) => node.tileMap)?.tileMap;
  if (tileMap) return Math.min(tileMap.grid.cellSize.x, tileMap.grid.cellSize.y) / 4;
  const isMetric = !isInPixels(level) && side >= METRIC_SIDES.min && side <= METRIC_SIDES.max;
  return level.triangles || isMetric ? PERSON_RADIUS : side / 100;
}

function addCrowd(world: World, radius: number, panel: Panel): number[] {
  const fitting = (COVER * getMapInfo(world, { radius }).area) / (Math.PI * radius * radius);
  const initial = Math.min(USUAL_AGENTS.max, Math.max(USUAL_AGENTS.min, 10 * Math.round(fitting / 10)));
  const count = panel.slider({ key: 'count', label: 'Agents', initial, min: 0, max: MOST_AGENTS, step: 10 });
  const agents = scatterAgents(world, count, { radius, maxSpeed: PACE * radius });
  for (const agent of agents) wander(world, agent);
  panel.note(agents.length < count ? 'No body of this size fits here.' : `Each has a radius of ${+radius.toPrecision(3)}.`);
  return agents;
}

/** `size` multiplies the guessed size of a body. */
export async function buildGround(level: Level, size: number): Promise<Ground> {
  const world = createWorld({ up: level.up, capacity: entitiesOf(level) + MOST_AGENTS + SPARE_ENTITIES });
  await addLevel(world, level, { agents: false, agentRadius: size * PERSON_RADIUS });
  const { area } = getMapInfo(world);
  return { level, world, area, radius: size * guessRadius(level, area) };
}

/** The exits of a plan in green, and the areas where its people start in blue. */
function shapesOf({ objects }: Level): OverlayShape[] {
  return objects.flatMap(({ part, shape, points }) => {
    if (part !== 'exit' && part !== 'distribution') return [];
    const closed = shape === 'polygon';
    return { points, closed, fill: closed ? 0.2 : 0, color: part === 'exit' ? COLORS.green : COLORS.blue };
  });
}

/** Any level, with a crowd that roams it. */
export function playLevel({ level, world, area, radius }: Ground, panel: Panel): Play {
  const shapes = shapesOf(level);
  const play = { world, timeStep: 1 / 30, view: { flipY: isYUp(level) }, shapes: () => shapes };
  if (area === 0) return { ...play, status: () => 'nothing to walk on' };
  return { ...play, ...roam(world, addCrowd(world, radius, panel), panel) };
}
