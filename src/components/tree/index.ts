export const treeComponents = {};

export type TreeEvents = Record<never, never>;
