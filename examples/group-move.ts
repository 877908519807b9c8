// An RTS in pixels: drag a box round some units, then click beyond a gate. npx tsx examples/group-move.ts
import { addAgents, addObstacle, addRegion, advance, createWorld, getAgentsInBox, on, type Point, setTarget } from 'wayfolk';

const FRAME = 1 / 60;
const PATIENCE = 60;

const box = (left: number, top: number, right: number, bottom: number): Point[] => [
  [left, top],
  [right, top],
  [right, bottom],
  [left, bottom],
];

const ranks = (left: number, top: number, columns: number, count: number, spacing: number): Point[] =>
  Array.from({ length: count }, (_, i) => [left + spacing * (i % columns), top + spacing * Math.floor(i / columns)]);

// A wall has two gaps: a postern of 40 pixels in the middle, and a gate of 120 at the bottom.
const world = createWorld();
addRegion(world, { walkable: [box(0, 0, 1200, 800)], blocked: [box(580, 0, 620, 300), box(580, 340, 620, 680)] });
addObstacle(world, { vertices: box(-50, -40, 50, 40), position: [800, 330], carve: true }); // A barracks.

// Tanks are too wide for the postern, and soldiers make way for them.
addAgents(world, { positions: ranks(100, 220, 8, 48, 24), radius: 8, maxSpeed: 90, avoidancePriority: 0.5 });
addAgents(world, { positions: ranks(120, 420, 3, 3, 70), radius: 24, maxSpeed: 60 });
addAgents(world, { positions: ranks(100, 700, 5, 5, 24), radius: 8, maxSpeed: 90 }); // These stay at home.

// Units with one target share a search, and pack round it without a formation.
const selected = getAgentsInBox(world, [60, 180], [340, 480]);
for (const unit of selected) setTarget(world, unit, [1000, 330]);

const marching = new Set(selected);
on(world, 'navigationFinished', ({ entity }) => marching.delete(entity));
while (marching.size > 0 && world.time < PATIENCE) advance(world, FRAME);

const rallied = getAgentsInBox(world, [850, 180], [1150, 480]);
console.log(`${selected.length} selected, ${marching.size} still marching, ${rallied.length} at the flag`);
console.log(`It took ${world.time.toFixed(1)} s`);
