export const mapComponents = {};

export type MapEvents = Record<never, never>;
