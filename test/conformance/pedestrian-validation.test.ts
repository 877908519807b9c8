import { describe, expect, it } from 'vitest';
import { BOTTLENECK_LENGTHS, bottleneckFlow, corridorSpeed } from '../../scripts/validation/experiments.ts';
import { CALIBRATION_WIDTHS, DENSITIES, measuredAt, OTHER_WIDTHS } from '../../scripts/validation/measured.ts';
import { meanOf } from '../../src/scenario/measure/statistics.ts';
import { weidmannSpeed } from '../../src/scenario/measure/weidmann.ts';

describe('the pedestrian model with its defaults', () => {
  it('passes bottlenecks of 0.8 to 2.5 m within 0.25 persons a second of the measurements, on average', async () => {
    const errors: number[] = [];
    for (const [index, width] of [...CALIBRATION_WIDTHS, ...OTHER_WIDTHS].entries()) {
      const flow = await bottleneckFlow(width, BOTTLENECK_LENGTHS[index % 2], { seed: 4 });
      errors.push(...measuredAt(width).map((measured) => Math.abs(flow - measured)));
    }
    expect(meanOf(errors)).toBeLessThan(0.25);
  });

  it.each(CALIBRATION_WIDTHS)(
    'passes a door %f m wide at the same rate with steps of 0.01 and 0.05 s, within a twentieth',
    async (width) => {
      const flows: number[][] = [[], []];
      for (const [index, timeStep] of [0.01, 0.05].entries()) {
        for (const seed of [1, 2, 3, 4])
          flows[index].push(await bottleneckFlow(width, BOTTLENECK_LENGTHS[0], { seed, timeStep }));
      }
      expect(Math.abs(meanOf(flows[1]) / meanOf(flows[0]) - 1)).toBeLessThan(0.05);
    },
  );

  it("slows down as a corridor fills, within 0.3 m/s of Weidmann's speeds", async () => {
    const speeds: number[] = [];
    for (const start of DENSITIES) {
      const { density, speed } = await corridorSpeed(start, 2, { seed: 4 });
      expect(Math.abs(speed - weidmannSpeed(density))).toBeLessThan(0.3);
      speeds.push(Number(speed.toFixed(2)));
    }
    expect(speeds).toEqual(speeds.toSorted((a, b) => b - a));
  });
});
