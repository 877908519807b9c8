export const curveComponents = {};

export type CurveEvents = Record<never, never>;
