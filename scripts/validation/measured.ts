/**
 * Flow through bottlenecks in laboratory experiments, as [width in metres, persons a second]. The figures are second-hand: they
 * are those that JuPedSim 0.8.4 validates against, in Utest/Validation/test_13.
 */
// biome-ignore format: a table
export const MEASURED_FLOWS: Record<string, (readonly [width: number, flow: number])[]> = {
  'Seyfried 2009': [
    [0.8, 1.288],
    [0.9, 1.674],
    [1, 1.9],
    [1.1, 2.123],
    [1.2, 2.364],
  ],
  'Kretz 2006': [
    [0.8, 1.388],
    [0.8, 1.417],
    [0.8, 1.456],
    [0.9, 1.534],
    [0.9, 1.583],
    [0.9, 1.632],
    [1, 1.71],
    [1, 1.808],
    [1, 1.876],
    [1, 2.023],
    [1.2, 2.033],
    [1.2, 2.111],
    [1.2, 2.287],
  ],
  'EG 2006': [
    [0.9, 1.593],
    [1, 1.832],
    [1.1, 1.988],
    [1.2, 2.312],
    [1.4, 2.706],
    [1.6, 2.842],
    [1.8, 3.551],
    [2, 3.549],
    [2.2, 4.063],
    [2.5, 5.116],
  ],
};

/** Narrower and wider openings than the model is meant for, from the same source. Repeated runs are averaged. */
export const OUTLYING_FLOWS: (readonly [width: number, flow: number, series: string])[] = [
  [0.4, 0.889, 'Kretz 2006'],
  [0.5, 1.022, 'Kretz 2006'],
  [0.7, 1.237, 'Kretz 2006'],
  [3, 6.7, 'AO 2009'],
  [5, 11.576, 'AO 2009'],
];

/** The model's defaults were fitted at these widths only. */
export const CALIBRATION_WIDTHS = [0.8, 1.2, 2];
export const OTHER_WIDTHS = [0.9, 1, 1.1, 1.4, 1.6, 1.8, 2.2, 2.5];

/** Persons a square metre. */
export const DENSITIES = [0.5, 1, 1.25, 1.5, 2, 2.5, 3];
/** The first was used in the fit. */
export const CORRIDOR_WIDTHS = [2, 5];

export function measuredAt(width: number, series = Object.values(MEASURED_FLOWS).flat()): number[] {
  return series.filter(([measured]) => measured === width).map(([, flow]) => flow);
}
