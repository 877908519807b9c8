import { describe, expect, it } from 'vitest';
import { getAgentRecords, readScenario, renderReport, stepRun, summarizeRun } from '../../src/scenario/index.ts';
import { writeCsvTrajectories } from '../../src/scenario/output/trajectories.ts';
import { resultOf } from '../../src/scenario/study/results.ts';
import { gapsOf, raised } from '../support/buildings.ts';
import { box, finish, room, start } from '../support/scenarios.ts';

const on = (storey: string, points: number[][]) => ({ storey, points });
const edge = (x: number, y = 4, width = 2) => [
  [x, y],
  [x, y + width],
];
const PERSON = { model: 'pedestrian', maxSpeed: 1.2 };
const PLAN = { walkable: [box(0, 0, 30, 10)] };

/** Two storeys, and a stair of 5 along its slope that leads down to the east. One person upstairs makes for the east end. */
const house = (changes: object = {}) => ({
  version: 1,
  duration: 120,
  storeys: { ground: { height: 0, ...PLAN }, first: { height: 3, like: 'ground' } },
  stairs: { main: { bottom: on('ground', edge(14)), top: on('first', edge(10)) } },
  exits: { street: on('ground', box(29, 0, 30, 10)) },
  groups: [{ agent: PERSON, positions: on('first', [[4, 5]]), exits: ['street'] }],
  ...changes,
});

const LIFT = { door: [6, 8], shaft: box(6.5, 7.2, 8, 8.8), stops: ['first', 'ground'] };

describe('storeys', () => {
  it('keep each shape to its own storey, and are measured apart', async () => {
    const strip = box(20, 0, 22, 10);
    const summary = finish(
      await start(
        house({
          doors: { shutter: { polygon: on('first', box(24, 0, 25, 10)), closed: true } },
          speedAreas: { mud: { polygon: on('first', strip), factor: 0.01 } },
          measurements: {
            lines: { below: on('ground', edge(20, 0, 10)), above: on('first', edge(20, 0, 10)) },
            areas: { below: on('ground', strip), above: on('first', strip) },
            densityMap: {},
          },
        }),
      ),
    );
    const { lines, areas, storeys, stairs, doors } = summary;
    expect([summary.arrived, lines.below.count, lines.above.count, areas.above.maxDensity]).toEqual([1, 1, 0, 0]);
    expect(areas.below.levelOfService).toBe('A');
    expect(storeys.first.agents).toBe(1);
    expect(storeys.first.clearedAt).toBeCloseTo(6 / 1.2, 0);
    expect(storeys.ground.clearedAt).toBe(summary.lastArrival);
    expect(storeys.first.densityMap?.peak).not.toEqual(storeys.ground.densityMap?.peak);
    expect(stairs.main).toMatchObject({ up: 0, down: 1 });
    expect(doors.shutter.closed).toEqual([[0, null]]);
    expect(resultOf(summary).figures).toMatchObject({ 'clearedAt:ground': summary.lastArrival, 'levelOfService:below': 1 });
  });

  it('repeat, with all that names them', async () => {
    const scenario = await readScenario(
      house({
        storeys: { ground: { height: 0, ...PLAN }, floor: { height: 3, like: 'ground', repeat: 3, rise: 3 } },
        stairs: {
          first: { bottom: on('ground', edge(14)), top: on('floor', edge(10)) },
          flight: { bottom: on('floor', edge(14)), top: on('floor', edge(10)) },
        },
        doors: { fire: { polygon: on('floor', box(9, 4, 9.2, 6)) } },
        events: [{ time: 500, close: 'fire' }],
        groups: [{ name: 'staff', agent: PERSON, spawn: on('floor', box(0, 0, 8, 10)), count: 2, exits: ['street'] }],
      }),
    );
    const { stairs, groups, events } = scenario.definition;
    expect(scenario.storeys.map(({ name, height }) => `${name}: ${height}`)).toEqual([
      'ground: 0',
      'floor 1: 3',
      'floor 2: 6',
      'floor 3: 9',
    ]);
    expect(Object.entries(stairs).map(([name, { storeys }]) => `${name}: ${storeys}`)).toEqual([
      'first: ground,floor 1',
      'flight 1: floor 1,floor 2',
      'flight 2: floor 2,floor 3',
    ]);
    expect(groups.map(({ name }) => name)).toEqual(['staff 1', 'staff 2', 'staff 3']);
    expect(events.map(({ close }) => close)).toEqual(['fire 1', 'fire 2', 'fire 3']);
  });

  it('are read from files, whose layers a scenario can name', async () => {
    const rows = {
      floor: box(0, 0, 30, 10),
      'exit,a': box(29, 0, 30, 2),
      'exit,b': box(29, 8, 30, 10),
      distribution: box(1, 1, 5, 9),
    };
    const wkt = (ring: number[][]) => `"POLYGON((${[...ring, ring[0]].map((point) => point.join(' '))}))"`;
    const lines = Object.entries(rows).map(
      ([key, ring]) => `${wkt(ring)},${key.replace('floor', 'walkable')}${key.includes(',') ? '' : ','}`,
    );
    const file = house({
      storeys: { ground: { height: 0, file: 'plan.csv' }, first: { height: 3, like: 'ground' } },
      exits: { street: { storey: 'ground', layer: 'exit' } },
      groups: [{ agent: PERSON, spawn: { storey: 'first', layer: 'distribution' }, count: 4, exits: ['street'] }],
      measurements: { areas: { b: { storey: 'ground', name: 'b' } } },
    });
    const read = (changes = {}) =>
      readScenario({ ...file, ...changes }, 'a.json', { resolve: () => ['WKT,layer,name', ...lines].join('\n') });
    const { definition } = await read();
    expect(definition.groups[0].exits).toEqual(['street 1', 'street 2']);
    expect(definition.groups[0].spawn).toEqual(expect.arrayContaining([[1, 1, 3]]));
    expect(definition.measurements.areas.b).toEqual(expect.arrayContaining([[29, 8, 0]]));
    await expect(read({ exits: { street: { layer: 'exit' } } })).rejects.toThrow(/exits.street: could be on any of the storeys/);
    await expect(read({ exits: { street: { storey: 'ground', layer: 'exitt' } } })).rejects.toThrow(
      /exits.street: .*did you mean/,
    );
  });

  it('take a shape that names none if only one has floor under it', async () => {
    const storeys = { ground: { height: 0, ...PLAN }, first: { height: 3, walkable: [box(0, 0, 14, 10)] } };
    const { definition } = await readScenario(house({ storeys, exits: { street: box(29, 0, 30, 10) } }));
    expect(definition.exits.street[0]).toEqual([29, 0, 0]);
  });

  it.each([
    [
      { exits: { street: box(29, 0, 30, 10) } },
      /^a.json:\d+:\d+: exits.street: could be on any of the storeys "ground", "first"/,
    ],
    [{ groups: [{ positions: [[4, 5]], exits: ['street'] }] }, /groups\[0\].positions\[0\]: could be on any/],
    [
      { exits: { street: on('grond', box(29, 0, 30, 10)) } },
      /exits.street.storey: there is no storey "grond": did you mean "ground"/,
    ],
    [{ exits: { street: { storey: 'ground', ponts: [] } } }, /exits.street.ponts: unknown key: did you mean "points"/],
    [
      { stairs: { a: { bottom: on('ground', edge(34)), top: on('first', edge(10)) } } },
      /stairs.a.bottom: the edge touches no floor of the storey "ground"/,
    ],
    [{ stairs: { a: { bottom: on('ground', edge(4)), top: on('first', edge(0)) } } }, /stairs.a.top: the edge touches no floor/],
    [{ stairs: { a: { bottom: on('first', edge(14)), top: on('ground', edge(10)) } } }, /stairs.a.top: lies below "bottom"/],
    [{ lifts: { a: { ...LIFT, door: [7, 8] } } }, /lifts.a.door: is not on the floor/],
    [{ lifts: { a: { ...LIFT, stops: ['first', 'roof'] } } }, /lifts.a.stops\[1\]: there is no storey "roof"/],
    [{ map: PLAN }, /storeys: cannot be given beside "map"/],
    [{ storeys: { ground: { height: 0, like: 'ground' } } }, /must name a storey that has a plan of its own/],
    [{ storeys: { ground: { height: 0, ...PLAN, repeat: 5000, rise: 3 } } }, /expected 1 to 1000 storeys/],
  ])('refuse %j', async (changes, message) => {
    await expect(readScenario(JSON.stringify(house(changes), null, 1), 'a.json')).rejects.toThrow(message);
  });

  it('name a group that cannot reach its exits, before the run', async () => {
    const [group] = house().groups;
    const groups = [group, { ...group, name: 'wheelchairs', positions: on('first', [[2, 2]]), barredFrom: ['stairs'] }];
    expect((await start(house({ groups }))).warnings).toEqual([
      expect.stringMatching(/groups\[1\]: the group "wheelchairs" cannot reach its exits/),
    ]);
    const run = await start(house({ groups, lifts: { lift: LIFT } }));
    const { arrived, lifts } = finish(run);
    expect([run.warnings, arrived, lifts.lift.count]).toEqual([[], 2, 1]);
  });

  it('send people by the stair that is quicker for their way', async () => {
    const stairs = {
      near: { bottom: on('ground', edge(14)), top: on('first', edge(10)), upFactor: 1, downFactor: 0.3 },
      far: { bottom: on('ground', edge(14, 0)), top: on('first', edge(10, 0)), upFactor: 0.1, downFactor: 0.6 },
    };
    expect(finish(await start(house({ stairs }))).stairs.far.down).toBe(1);
  });

  it('carry people down an escalator at its speed, and never up it', async () => {
    const stairs = { belt: { ...house().stairs.main, beltSpeed: 0.5, direction: 'down' } };
    expect(Math.abs((finish(await start(house({ stairs }))).lastArrival ?? 0) - (21 / 1.2 + 5 / 0.5))).toBeLessThan(0.5);
    const { stuck, warnings } = finish(await start(house({ stairs: { belt: { ...stairs.belt, direction: 'up' } } })));
    expect([stuck[0].reason, stuck[0].storey, warnings.length]).toEqual(['no-route', 'first', 1]);
  });

  it('each have a plan in the report, which says when doors were shut', async () => {
    const doors = { '<b>': { polygon: on('first', box(24, 0, 25, 10)) } };
    const run = await start(
      house({
        doors,
        events: [
          { time: 2, close: '<b>' },
          { time: 5, open: '<b>' },
        ],
      }),
      { report: true },
    );
    finish(run);
    const page = await renderReport(run);
    for (const text of ['Plan: ground', 'Plan: first', 'Peak density: first', 'from 2 s to 5 s', '&#60;b&#62;'])
      expect(page).toContain(text);
    const ids = page.match(/ id="[^"]+"/g) ?? [];
    expect(new Set(ids).size).toBe(ids.length);
  });
});

describe('a map with floors above floors', () => {
  const ramp = [
    [20, 0, 3.5],
    [30, 0, 0],
    [30, 2, 0],
    [20, 2, 3.5],
  ];
  const stacked = (changes: object = {}, map: object = {}) => ({
    version: 1,
    duration: 90,
    map: { walkable: [raised(box(0, 3, 34, 10), 0), raised(box(30, 0, 34, 3), 0), raised(box(0, 0, 20, 10), 3.5), ramp], ...map },
    exits: { out: raised(box(0, 3, 1, 10), 0) },
    groups: [{ agent: PERSON, positions: [[3, 6, 3.5]], exits: ['out'] }],
    ...changes,
  });

  it('warns of an exit without heights, which keeps its meaning', async () => {
    const bare = finish(await start(stacked({ exits: { out: box(0, 3, 1, 10) } })));
    expect(bare.lastArrival).toBeLessThan(2);
    expect(bare.warnings).toEqual([expect.stringMatching(/exits.out: has no heights/)]);
    const { lastArrival, warnings } = finish(await start(stacked()));
    expect([warnings, Number(lastArrival) > 40]).toEqual([[], true]);
  });

  it('keeps doors, walls, speed areas and measurements to the floor of their heights', async () => {
    const upstairs = (x: number) => raised(box(x, 0, x + 0.5, 10), 3.5);
    const file = stacked(
      {
        doors: { shut: { polygon: upstairs(4), closed: true } },
        speedAreas: { mud: { polygon: upstairs(6), factor: 0.01 } },
        groups: [{ agent: PERSON, positions: [[15, 6, 0]], exits: ['out'] }],
        measurements: { lines: { up: raised(edge(5, 0, 10), 3.5), down: raised(edge(5, 0, 10), 0) }, areas: { up: upstairs(5) } },
      },
      { blocked: [upstairs(8)], walls: [raised(edge(10, 0, 10), 3.5)] },
    );
    const { lastArrival, lines, areas } = finish(await start(file));
    expect(lastArrival).toBeCloseTo(14 / 1.2, 0);
    expect([lines.up.count, lines.down.count, areas.up.maxDensity]).toEqual([0, 1, 0]);
    const above = finish(await start({ ...file, groups: [{ agent: PERSON, positions: [[9, 6, 3.5]], exits: ['out'] }] }));
    expect(above.stuck[0].reason).toBe('no-route');
  });

  it('does not add floors up in the density map', async () => {
    const peakOf = async (...heights: number[]) => {
      const groups = heights.map((height) => ({ positions: [[5, 6, height]], target: [5, 6, height] }));
      return finish(await start(stacked({ groups, measurements: { densityMap: {} } }))).peakDensity?.value ?? 0;
    };
    expect(await peakOf(0, 3.5)).toBeCloseTo(await peakOf(0), 2);
  });

  it('has heights in its trajectories', async () => {
    let text = '';
    writeCsvTrajectories(await start(stacked()), 1, (chunk) => (text += chunk));
    expect(text).toBe('time,id,x,y,height\n0,0,3,6,3.5\n');
  });
});

describe('gates, journeys and sources', () => {
  const gate = box(10, 2.7, 11, 3.3);
  const hall = (changes: object, group: object = {}) =>
    room({
      duration: 200,
      map: { walkable: [box(0, 0, 10, 6), gate, box(11, 0, 16, 6)] },
      exits: { east: box(15, 0, 16, 6) },
      groups: [{ agent: { model: 'pedestrian' }, spawn: box(2, 0, 8, 6), count: 12, exits: ['east'], ...group }],
      measurements: { lines: { gate: edge(10.9, 2.7, 0.6) } },
      ...changes,
    });

  it('draws a service time for each, and counts the waits', async () => {
    const run = await start(hall({ doors: { gate: { polygon: gate, serviceTime: { oneOf: [2, 4] } } } }));
    const { gates, jamTime } = finish(run);
    expect(new Set(gapsOf(gates.gate.times).map((gap) => Math.round(gap)))).toEqual(new Set([2, 4]));
    expect(gates.gate.wait?.min).toBeLessThan(1);
    expect(gates.gate.wait?.max).toBeGreaterThan(20);
    expect(Math.abs(Number(jamTime?.mean) - Number(gates.gate.wait?.mean))).toBeLessThan(4);
    expect(Math.max(...getAgentRecords(run).map(({ queueTime }) => queueTime))).toBeCloseTo(Number(gates.gate.wait?.max));
  });

  it.each([1, 2, 3, 4])('has people wait in turn at a point that has room for one (seed %i)', async (seed) => {
    const { arrived, lines } = finish(await start(hall({ seed }, { journey: [{ target: [10.5, 3], wait: 5 }] })));
    expect(arrived).toBe(12);
    expect(lines.gate.flow).toBeGreaterThan(0.15);
    expect(lines.gate.flow).toBeLessThanOrEqual(0.2);
  });

  it.each([
    ['comes from the wrong side of', { direction: [-1, 0] }, {}],
    ['is too wide for', { direction: [1, 0] }, { agent: { radius: 0.4 } }],
  ])('reports no route for one who %s a one-way door', async (_, door, group) => {
    const { stuck, ended } = finish(await start(hall({ doors: { gate: { polygon: gate, ...door } } }, { count: 1, ...group })));
    expect([ended, stuck[0]?.reason]).toEqual(['settled', 'no-route']);
  });

  it('divides a group among branches by their shares', async () => {
    const exits = { east: box(9, 0, 10, 6), west: box(0, 0, 1, 6), north: box(4, 5.5, 6, 6) };
    const inner = { branches: [{ share: 1, exits: ['north'] }, { share: 2 }] };
    const journey = [
      {
        branches: [
          { share: 0.25, exits: ['west'] },
          { share: 0.75, journey: [{ target: [5, 2] }, inner] },
        ],
      },
    ];
    const groups = [{ agent: { radius: 0.15 }, spawn: box(2, 0, 8, 4), count: 20, journey, exits: ['east'] }];
    expect(finish(await start(room({ exits, groups }))).exits).toEqual({ east: 10, west: 5, north: 5 });
  });

  const dueTimes = async (source: object, seed = 1) => {
    const run = await start(room({ duration: 1000, groups: [{ spawn: box(0, 0, 5, 6), exits: ['east'], ...source }] }), { seed });
    return run.state.groups[0].members.map(({ dueAt }) => dueAt);
  };

  it.each([{ count: 2000 }, {}])('has random arrivals with exponential gaps, for %j', async (size) => {
    const gaps = gapsOf(await dueTimes({ rate: 2, arrivals: 'random', ...size }));
    expect(gaps.reduce((a, b) => a + b) / gaps.length).toBeCloseTo(0.5, 1);
    expect(gaps.filter((gap) => gap > 0.5).length / gaps.length).toBeCloseTo(Math.exp(-1), 1);
  });

  it('has bursts by a timetable', async () => {
    const timetable = [
      { time: 10, count: 2, over: 4, every: 60, times: 2 },
      { time: 30, count: 2 },
    ];
    expect(await dueTimes({ timetable })).toEqual([10, 12, 30, 30, 70, 72]);
  });

  it('takes any name', async () => {
    const file = JSON.stringify(room({ groups: [{ positions: [[1, 3]], exits: ['east'] }] })).replaceAll('east', '__proto__');
    const run = await start(JSON.parse(file));
    while (stepRun(run));
    expect(Object.entries(summarizeRun(run).exits)).toEqual([['__proto__', 1]]);
  });
});
