import { createWorld, getMapInfo, type World } from 'wayfolk';
import { addLevel, type Level } from 'wayfolk/formats';
import type { Panel } from '../shell/panel.ts';
import { roam, scatterAgents, wander } from './roaming.ts';
import type { Play } from './scene.ts';

const PERSON_RADIUS = 0.25;
/** A walking pace, in radii a second. */
const PACE = 5.6;
/** The side of a square, in metres, from a small room to a district. Ground outside this range is in some other unit. */
const METRIC_SIDES = { min: 3, max: 3000 };
/** The share of the ground that the crowd covers at first. */
const COVER = 0.04;
const USUAL_AGENTS = { min: 10, max: 2000 };
const MOST_AGENTS = 5000;

const SIZES = [0.1, 0.25, 0.5, 1, 2, 4, 10].map((size) => [`${size}`, size === 1 ? 'As guessed' : `${size}× that`] as const);

const isInPixels = ({ format, up }: Level): boolean => up === 'z' && (format === 'tiled' || format === 'godot');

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

/** Any level, with a crowd that roams it. */
export async function playLevel(level: Level, panel: Panel): Promise<Play> {
  const size = Number(panel.choice({ key: 'size', label: 'Body size', options: SIZES, initial: '1' }));
  const world = createWorld({ up: level.up, capacity: (level.scene?.length ?? 0) + MOST_AGENTS + 16 });
  await addLevel(world, level, { agents: false, agentRadius: size * PERSON_RADIUS });
  const { area } = getMapInfo(world);
  const view = { flipY: level.up === 'z' && !isInPixels(level) && !level.grid };
  if (area === 0) return { world, timeStep: 1 / 30, view, status: () => 'This file has nothing to walk on' };

  const agents = addCrowd(world, size * guessRadius(level, area), panel);
  return { world, timeStep: 1 / 30, view, ...roam(world, agents, panel) };
}
