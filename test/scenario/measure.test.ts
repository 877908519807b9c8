import { describe, expect, it } from 'vitest';
import { measureFrames, readPedPy } from '../../src/scenario/index.ts';
import { createFrame } from '../../src/scenario/measure/frame.ts';
import { meanInterval, quantileInterval, spreadOf } from '../../src/scenario/measure/statistics.ts';
import { formatCsv } from '../../src/scenario/output/table.ts';
import { formatAgentTable, writePedPyTrajectories } from '../../src/scenario/output/trajectories.ts';
import { box, finish, room, start } from '../support/scenarios.ts';

/** Frames ten times a second, of people who each follow a function of time. */
function framesOf(seconds: number, people: ((time: number) => number[])[]) {
  return Array.from({ length: 10 * seconds + 1 }, (_, tenth) => {
    const frame = { ...createFrame(people.length), time: tenth / 10, count: people.length };
    for (const [id, place] of people.entries()) [frame.ids[id], frame.x[id], frame.y[id]] = [id, ...place(frame.time)];
    return frame;
  });
}

describe('a line', () => {
  const lines = {
    gate: [
      [0, 0],
      [0, 2],
    ],
  };

  it('gives the gaps between crossings over their time as the flow', () => {
    const people = [1, 3, 5].map((lag) => (time: number) => [time - lag + 0.05, 1]);
    expect(measureFrames(framesOf(8, people), { lines }).lines.gate).toEqual({
      count: 3,
      leftToRight: 3,
      rightToLeft: 0,
      flow: 0.5,
      specificFlow: 0.25,
      times: [1, 3, 5],
    });
  });

  it('counts one who dithers once, one who passes beside it not at all, and each direction apart', () => {
    const people = [(time: number) => [Math.cos(3 * time), 1], (time: number) => [time - 1, 3], (time: number) => [time - 2, 1]];
    expect(measureFrames(framesOf(8, people), { lines }).lines.gate).toMatchObject({ count: 2, leftToRight: 1, rightToLeft: 1 });
  });

  it('has no flow for a single crossing', () => {
    expect(measureFrames(framesOf(2, [(time) => [time - 1, 1]]), { lines }).lines.gate.flow).toBeNull();
  });
});

describe('measureFrames', () => {
  const [a, b, c, d] = box(0, 0, 4, 2);
  it.each([
    [{ lines: { gate: [a, a] } }, 'lines.gate: the line has no length'],
    [{ areas: { hall: [a, b, a] } }, 'areas.hall: the ring has no area'],
    [{ areas: { hall: [a, b, d, c] } }, 'areas.hall: the ring crosses itself'],
  ])('refuses %j, as a scenario does', (options, message) => {
    expect(() => measureFrames([], options)).toThrow(message);
  });
});

describe('an area', () => {
  it('gives the density and the speed of an even stream', () => {
    const people = Array.from({ length: 80 }, (_, index) => (time: number) => [1.5 * time - index / 2 + 4.01, 1]);
    const { area, meanDensity, meanSpeed, samples } = measureFrames(framesOf(10, people), {
      areas: { a: box(0, 0, 4, 2) },
      interval: 2,
    }).areas.a;
    expect(area).toBe(8);
    expect(meanDensity).toBeCloseTo(1);
    expect(meanSpeed).toBeCloseTo(1.5);
    expect(samples.map(({ time }) => time)).toEqual([2, 4, 6, 8, 10]);
  });

  it('counts those who wait in its density, but not in its speed', async () => {
    const groups = [
      { positions: [[1, 1]], exits: ['east'] },
      { positions: [[1, 5]], delay: 99, exits: ['east'] },
    ];
    const { areas } = finish(await start(room({ groups, measurements: { areas: { all: box(0, 0, 10, 6) } } }), { duration: 5 }));
    expect(areas.all.meanDensity).toBeCloseTo(2 / 60, 5);
    expect(areas.all.meanSpeed).toBeCloseTo(1.4, 1);
  });
});

describe('a density map', () => {
  it('shows an even crowd as even, right up to the walls', async () => {
    const positions = Array.from({ length: 60 }, (_, index) => [(index % 10) + 0.5, Math.floor(index / 10) + 0.5]);
    const file = room({ groups: [{ positions, delay: 99, exits: ['east'] }], measurements: { densityMap: { cellSize: 1 / 3 } } });
    const { densityMap } = finish(await start(file, { duration: 3 }));
    expect(densityMap).toMatchObject({ columns: 30, rows: 18 });
    for (const density of [...(densityMap?.mean ?? []), ...(densityMap?.peak ?? [])])
      expect(Math.abs(density - 1)).toBeLessThan(0.1);
  });
});

describe('statistics', () => {
  const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);

  it('interpolates percentiles as a spreadsheet does', () => {
    expect(spreadOf([40, 10, 20, 30])).toEqual({ min: 10, mean: 25, median: 25, p95: 38.5, max: 40 });
  });

  it.each([
    [2, 12.706],
    [3, 4.303],
    [10, 2.262],
    [31, 2.042],
    [1001, 1.962],
  ])("uses Student's t for %i values", (count, t) => {
    const [low, high] = meanInterval(upTo(count));
    expect((Number(high) - Number(low)) / 2 / Math.sqrt((count + 1) / 12)).toBeCloseTo(t, 3);
  });

  it('leaves an interval open where the sample is too small', () => {
    expect(meanInterval([5])).toEqual([null, null]);
    expect(quantileInterval(upTo(71), 0.95)[1]).toBeNull();
    expect(quantileInterval(upTo(72), 0.95)[1]).toBe(72);
    expect(quantileInterval(upTo(100), 0.5)).toEqual([40, 61]);
  });
});

describe("PedPy's text", () => {
  it('is written with a frame rate and a unit, and measures as the run did', async () => {
    const measurements = {
      lines: {
        middle: [
          [5, 0],
          [5, 6],
        ],
      },
    };
    const run = await start(
      room({ name: 'in cm', measurements, groups: [{ spawn: box(0, 0, 4, 6), count: 12, exits: ['east'] }] }),
    );
    let text = '';
    writePedPyTrajectories(run, 0.05, (chunk) => {
      text += chunk;
    });
    const { lines } = finish(run);
    expect(text).toMatch(/^# framerate: 20 fps\n# id frame x\/m y\/m z\/m\n0\t0\t/);
    expect(measureFrames(readPedPy(text, 'a.txt'), measurements).lines.middle).toEqual(lines.middle);
  });

  it('needs the frame rate and the unit of a file without a header', () => {
    expect(() => readPedPy('1 8 150 250', 'a.txt')).toThrow('a.txt: the header gives no frameRate');
    expect(readPedPy('1 8 150 250', 'a.txt', { frameRate: 16, unit: 'cm' })).toMatchObject([{ time: 0.5, x: { 0: 1.5 } }]);
  });

  it('names the line of a bad row, and refuses an option that the header contradicts', () => {
    const header = '# framerate: 25 fps\n# x/m\n';
    expect(() => readPedPy(`${header}1 0 2,5 3`, 'a.txt')).toThrow('a.txt:3: expected a whole id');
    expect(() => readPedPy(`${header}1 0 2 3 1.7\n1 1  3 1.7`, 'a.txt')).toThrow('a.txt:4: 4 columns, but the first row has 5');
    expect(() => readPedPy(`${header}1 0 2 3`, 'a.txt', { frameRate: 16 })).toThrow('gives the frameRate 25, not 16');
  });
});

describe('CSV', () => {
  it('keeps names from acting as formulas, and leaves negative numbers alone', () => {
    expect(formatCsv([['=1+1', ' @x', '-2', 'a;=b', 'say "hi"', -2, null]])).toBe(`'=1+1,' @x,'-2,"a;=b","say ""hi""",-2,\n`);
  });

  it("gives each agent's times and exit", async () => {
    const run = await start(room({ groups: [{ name: '+staff', positions: [[9.5, 3]], exits: ['east'] }] }));
    finish(run);
    expect(formatAgentTable(run).split('\n')[1]).toBe("0,'+staff,0.25,1.4,0,0,0.05,0.05,east");
  });
});
