import { describe, expect, it } from 'vitest';
import { renderReport } from '../../src/scenario/index.ts';
import { renderStudyReport } from '../../src/scenario/report/study-report.ts';
import { readStudy } from '../../src/scenario/study/read.ts';
import { resultOf } from '../../src/scenario/study/results.ts';
import { describeInChromium, launchChromium } from '../support/browser.ts';
import { box, finish, room, start } from '../support/scenarios.ts';

const NAME = `<b id="x">A&B</b> $&`;
const named = room({
  name: NAME,
  description: NAME,
  exits: { [NAME]: box(9, 0, 10, 6), west: box(0, 0, 0.5, 6) },
  groups: [{ name: NAME, spawn: box(3, 0, 7, 6), count: 20, exits: [NAME, 'west'] }],
  measurements: {
    lines: {
      [NAME]: [
        [8, 0],
        [8, 6],
      ],
    },
    areas: { [NAME]: box(6, 0, 8, 6) },
  },
});

async function reportOn(file: object, duration?: number) {
  const run = await start(file, { report: true, duration });
  finish(run);
  return renderReport(run);
}

async function studyReport() {
  const study = await readStudy(
    { version: 1, name: NAME, scenario: named, seeds: 3, parameters: { [NAME]: { [NAME]: {} } } },
    'a',
    () => undefined,
  );
  const results = [];
  for (const seed of study.seeds) results.push(resultOf(finish(await start(named, { seed }))));
  return renderStudyReport(study, results);
}

describe('a report', () => {
  it('has every figure, with units on its axes', async () => {
    const page = await reportOn(named);
    for (const title of [
      'Plan',
      'Trails',
      'Peak density',
      'Evacuation curve',
      'Across the measured lines',
      'Speed against density',
    ]) {
      expect(page).toContain(`<h3>${title}</h3>`);
    }
    for (const label of ['x (m)', 'y (m)', 'Time (s)', 'Flow (persons/s)', 'Density (persons/m²)', 'Speed (m/s)']) {
      expect(page).toContain(`>${label}</text>`);
    }
  });

  it.each([
    ['a run of no length', room(), 0],
    ['a run without agents', room({ groups: [{ positions: [], exits: ['east'] }] }), 1],
    ['free space', { version: 1, groups: [{ positions: [[5e6, 5e6]], target: [5e6 + 3, 5e6] }] }, 9],
  ])('has no holes for %s', async (_, file, duration) => {
    expect(await reportOn(file, duration)).not.toMatch(/NaN|undefined|Infinity/);
  });

  it('says so when not everybody arrived', async () => {
    expect(await reportOn(room(), 1)).toMatch(/Not clear.*1 still under way/s);
  });

  it('needs a run that was started for it', async () => {
    await expect(renderReport(await start(room()))).rejects.toThrow('report: true');
  });
});

describeInChromium('reports in a browser', () => {
  it('draw their charts, load nothing, and show names as text', async () => {
    const browser = await launchChromium();
    try {
      for (const content of [await reportOn(named), await studyReport()]) {
        const page = await browser.newPage();
        const complaints: string[] = [];
        page
          .on('console', (message) => complaints.push(message.text()))
          .on('request', (request) => complaints.push(request.url()));
        await page.setContent(content);
        expect(await page.title()).toBe(NAME);
        expect(await page.locator('#x, script').count()).toBe(0);
        expect(await page.locator('svg text').allTextContents()).toContain(NAME);
        expect((await page.locator('figure > svg').first().boundingBox())?.height).toBeGreaterThan(100);
        expect(complaints).toEqual([]);
      }
    } finally {
      await browser.close();
    }
  });
});
