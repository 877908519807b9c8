// Empties a hall drawn in WKT, with both doors open and then with one shut. npx tsx examples/evacuation.ts
import { readScenario, type ScenarioFile, startRun, stepRun, summarizeRun } from 'wayfolk/scenario';

// 20 by 12 metres, with a pillar in the middle and a passage 1.2 metres wide at each end.
const PLAN = `POLYGON (
  (0 0, 20 0, 20 5.4, 23 5.4, 23 6.6, 20 6.6, 20 12, 0 12, 0 6.6, -3 6.6, -3 5.4, 0 5.4, 0 0),
  (9 5, 11 5, 11 7, 9 7, 9 5))`;

const box = (left: number, bottom: number, right: number, top: number): [number, number][] => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

// Saved as JSON beside hall.wkt, this is also what `wayfolk run` takes.
const drill: ScenarioFile = {
  version: 1,
  map: { file: 'hall.wkt' },
  exits: { west: box(-3, 5.4, -2, 6.6), east: box(22, 5.4, 23, 6.6) },
  doors: { east: { polygon: box(20, 5.4, 20.2, 6.6) } },
  groups: [{ agent: { model: 'pedestrian' }, spawn: box(0, 0, 20, 12), count: 120, exits: ['west', 'east'] }],
};

async function evacuate(title: string, file: ScenarioFile): Promise<void> {
  const scenario = await readScenario(file, 'drill.json', { resolve: () => PLAN });
  const run = await startRun(scenario);
  while (stepRun(run));
  const { agents, arrived, exits, time } = summarizeRun(run);
  console.log(`${title}: ${arrived} of ${agents} out in ${time.toFixed(0)} s, ${exits.west} west and ${exits.east} east`);
}

await evacuate('Both doors', drill);
await evacuate('East door shut after 10 s', { ...drill, events: [{ time: 10, close: 'east' }] });
