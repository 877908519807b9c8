import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { WayfolkError } from '../../src/errors.ts';
import { createRandom } from '../../src/math/random.ts';
import { readScenario, startRun, stepRun } from '../../src/scenario/index.ts';
import { jsonSchemas } from '../../src/scenario/json-schemas.ts';
import { mutate } from '../support/mutation.ts';
import { box, finish, room, start } from '../support/scenarios.ts';

const withGroup = (group: object) => room({ groups: [{ positions: [[1, 3]], exits: ['east'], ...group }] });
const spawned = { positions: undefined, spawn: box(0, 0, 2, 2) };

describe('reading a scenario', () => {
  it('reads every scenario that ships', async () => {
    const files = readdirSync('scenarios', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.json'));
    expect(files.length).toBeGreaterThan(25);
    for (const name of files) expect((await readScenario(readFileSync(`scenarios/${name}`), name)).name).not.toBe('');
  });

  it('reads comments, trailing commas, CRLF and UTF-16 as it does a clean file', async () => {
    const clean = JSON.stringify(room({ name: 'Salle d’été' }), null, '\t');
    const typed = `\ufeff// a room\n${clean.replace(/\n(\t*[\]}])/g, ', /* last */\n$1')}`.replaceAll('\n', '\r\n');
    expect((await readScenario(Buffer.from(typed, 'utf16le'))).definition).toEqual((await readScenario(clean)).definition);
  });

  it('names the file, the line, the column and the path of a fault', async () => {
    const text = '{ "version": 1,\n  "groups": [{ "positions": [[0, 0]], "target": [1, 1],\n    "agent": { "maxSped": 2 } }] }';
    await expect(readScenario(text, 'hall.json')).rejects.toThrow(
      'hall.json:3:16: groups[0].agent.maxSped: unknown key: did you mean "maxSpeed"?',
    );
  });

  it.each([
    [
      'a misspelt key before the one that is then missing',
      { version: 1, grups: [] },
      'grups: unknown key: did you mean "groups"?',
    ],
    ['a later version before its new keys', { ...room(), version: 2, lifts: [] }, 'version: expected 1'],
    ['a missing key', { version: 1 }, 'groups: missing: expected a list'],
    ['a time step of zero', room({ timeStep: 0 }), 'timeStep: expected a number above 0, got 0'],
    ['a number in quotes', { ...room(), duration: '60' }, 'duration: expected a number, got "60"'],
    ['a negative radius', withGroup({ agent: { radius: -1 } }), 'groups[0].agent.radius: expected 0 or more, got -1'],
    ['an option that the world refuses', withGroup({ agent: { maxNeighbors: 99 } }), 'must be a whole number from 0 to 32'],
    ['a radius that may be drawn as zero', withGroup({ agent: { radius: { min: 0, max: 1 } } }), 'every draw must be a positive'],
    ['a misspelt key in a distribution', withGroup({ delay: { mean: 1, deviaton: 1 } }), 'did you mean "deviation"?'],
    ['half a distribution', withGroup({ delay: { min: 1 } }), 'delay: expected "min" and "max"'],
    ['a point of one number', withGroup({ positions: [[1]] }), 'positions[0]: expected a point'],
    ['a point in place of a list of them', withGroup({ positions: [1, 2] }), 'positions[0]: expected a point'],
    ['an unknown exit', withGroup({ exits: ['eest'] }), 'exits[0]: there is no exit "eest": did you mean "east"?'],
    ['an exit named like a property of objects', withGroup({ exits: ['constructor'] }), 'there is no exit "constructor"'],
    ['an unknown door', room({ events: [{ time: 1, close: 'gate' }] }), 'there is no door "gate"'],
    ['two goals', withGroup({ target: [1, 1] }), 'exits: cannot be given beside "target"'],
    ['no goal', withGroup({ exits: undefined }), 'needs "target" or "targets" or "exits"'],
    ['too few targets', withGroup({ exits: undefined, targets: [] }), 'has 0 points for 1 agents'],
    ['a spawn area without a count', withGroup(spawned), 'needs a "count" or a "rate"'],
    [
      'a ring without area',
      room({
        exits: {
          east: [
            [0, 0],
            [1, 1],
            [2, 2],
          ],
        },
      }),
      'exits.east: the ring has no area',
    ],
    [
      'a line without length',
      room({
        measurements: {
          lines: {
            a: [
              [1, 1],
              [1, 1],
            ],
          },
        },
      }),
      'the line has no length',
    ],
    ['a format option without a file', room({ map: { walkable: [box(0, 0, 9, 9)], scale: 2 } }), 'applies only to a "file"'],
    ['more agents than the limit', withGroup({ ...spawned, count: 1e9 }), 'more than 1,000,000 agents'],
    ['more steps than the limit', room({ timeStep: 1e-12 }), 'more than 100,000,000 steps'],
    ['a crowd that does not fit', withGroup({ ...spawned, count: 99 }), /count: only \d+ of the 99 agents fit/],
    [
      'a spawn area off the floor',
      withGroup({ ...spawned, spawn: box(20, 0, 22, 2), rate: 1 }),
      'spawn: the ring holds no floor',
    ],
    ['a floor too narrow for anybody', room({ map: { walkable: [box(0, 0, 9, 0.1)] } }), 'map: there is no floor'],
    ['too fine a density map', room({ measurements: { densityMap: { cellSize: 1e-4 } } }), 'cellSize: gives 100000 by 60000'],
  ])('refuses %s', async (_, file, message) => {
    await expect(start(file)).rejects.toThrow(message);
  });

  const [a, b, c, d] = box(1, 1, 5, 4);
  it.each<[string, (ring: number[][]) => object]>([
    ['exits.east', (east) => room({ exits: { east } })],
    ['doors.gate.polygon', (polygon) => room({ doors: { gate: { polygon } } })],
    ['speedAreas.stairs.polygon', (polygon) => room({ speedAreas: { stairs: { polygon, factor: 0.5 } } })],
    ['groups[0].spawn', (spawn) => room({ groups: [{ spawn, count: 1, exits: ['east'] }] })],
    ['measurements.areas.hall', (hall) => room({ measurements: { areas: { hall } } })],
  ])('refuses corners out of order in %s, but takes repeated ones', async (path, withRing) => {
    await expect(start(withRing([a, b, d, c]))).rejects.toThrow(`${path}: the ring crosses itself`);
    expect((await start(withRing([d, d, c, c, b, b, a, d]))).warnings).toEqual([]);
  });

  it.each([
    ['in the floor', 9, 1],
    ['in the strip along a wall where no centre can stand', 9.9, 1],
    ['that touches the floor from outside', 10, 1],
    ['that lies apart from the floor', 10.5, 0],
  ])('warns of an exit %s only if nobody can leave by it', async (_, x, arrived) => {
    const summary = finish(await start(room({ exits: { east: box(x, 2, x + 1, 4) } })));
    expect([summary.arrived, summary.warnings.length]).toEqual([arrived, 1 - arrived]);
  });

  it('warns of starts, targets and exits that are off the floor', async () => {
    const groups = [
      {
        positions: [
          [1, 1],
          [-5, 1],
          [-6, 1],
        ],
        target: [50, 1],
      },
      { positions: [[0.1, 3]], exits: ['far'] },
    ];
    expect((await start(room({ exits: { far: box(11, 0, 12, 6) }, groups }))).warnings).toEqual([
      'scenario: groups[0].target: is not on the floor',
      'scenario: groups[0].positions[1]: is not on the floor, and nor are 1 more',
      'scenario: exits.far: is out of reach from the floor, for a body of radius 0.25',
    ]);
  });

  it('reads the map from a file beside the scenario, with the options of its format', async () => {
    const files: Record<string, string> = { 'site/plans/é.WKT': 'polygon((0 0, 10000 0, 10000 6000, 0 6000))' };
    const read = (file: string) =>
      readScenario(room({ map: { file, scale: 0.001 } }), 'site/a.json', { resolve: (path) => files[path] });
    expect((await read('plans\\é.WKT')).level?.floor?.walkable[0]).toContainEqual({ x: 10, y: 6 });
    await expect(read('gone.wkt')).rejects.toThrow('map.file: there is no file site/gone.wkt');
    await expect(read('plans\top.wkt')).rejects.toThrow('"site/plans\\top.wkt": in JSON, write each backslash twice');
  });

  it('takes points in longitude and latitude on a map that is in them', async () => {
    const plan = JSON.stringify({ type: 'Polygon', coordinates: [box(9.999, 53.499, 10.001, 53.501)] });
    const groups = [{ positions: [[10, 53.5]], target: [10, 53.5005] }];
    const { definition } = await readScenario({ version: 1, map: { file: 'a.geojson' }, groups }, 'a.json', {
      resolve: () => plan,
    });
    const [from, to] = [definition.groups[0].positions?.[0], definition.groups[0].target] as { y: number }[];
    expect(to.y - from.y).toBeCloseTo(55.6, 0);
  });

  it('gives only runs or WayfolkErrors for damaged files', async () => {
    const text = readFileSync('scenarios/lecture-hall.json', 'utf8').replace('260', '6').replace('"count": 40', '"count": 2');
    const random = createRandom(5);
    let runs = 0;
    for (let round = 0; round < 200; round++) {
      try {
        stepRun(await startRun(await readScenario(mutate(random, text))));
        runs++;
      } catch (error) {
        if (!(error instanceof WayfolkError)) throw error;
      }
    }
    expect(runs).toBeGreaterThan(10);
  });

  it.each(Object.entries(jsonSchemas()))('publishes %s as "npm run schemas" writes it', (name, schema) => {
    expect(JSON.parse(readFileSync(`schema/${name}`, 'utf8'))).toEqual(schema);
  });
});
