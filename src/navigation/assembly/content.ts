import type { GroundPoint } from '../../math/point.ts';
import type { Cut } from '../bake/cut-face.ts';
import type { Toll } from '../surface.ts';
import type { Part } from './parts.ts';

/** An enabled region, placed. */
export interface RegionContent {
  readonly toll: Toll;
  readonly parts: readonly Part[];
  readonly useEdgeConnections: boolean;
}

/** An end of a link, as drawn. */
export interface LinkEnd extends GroundPoint {
  /** It was given as two numbers, so it may land on ground at any height. */
  readonly anyHeight?: boolean;
}

/** An enabled link, with its ends as drawn. */
export interface LinkContent extends Toll {
  readonly start: LinkEnd;
  readonly end: LinkEnd;
  readonly bidirectional: boolean;
}

/** An obstacle that is cut out of the floors between two heights. */
export interface Carver extends Cut {
  readonly bottom: number;
  readonly top: number;
}

/** The distances that decide what joins. */
export interface JoinRules {
  readonly edgeConnectionMargin: number;
  readonly linkConnectionRadius: number;
  readonly stepHeight: number;
}

/** All that a map's surfaces are made from, in global ground coordinates. Parts and carvers that stay the same objects are not redone. */
export interface MapContent extends JoinRules {
  /** Where two overlap at the same height, the later one counts. */
  readonly regions: readonly RegionContent[];
  readonly links: readonly LinkContent[];
  readonly carvers: readonly Carver[];
}

export const DEFAULT_RULES: JoinRules = { edgeConnectionMargin: 0.01, linkConnectionRadius: 1, stepHeight: 0.25 };

/** The content of a map that holds these parts as its one region. */
export function contentOfParts(parts: readonly Part[]): MapContent {
  const toll = { owner: 0, layers: 1, enterCost: 0, travelCost: 1 };
  return { ...DEFAULT_RULES, regions: [{ toll, parts, useEdgeConnections: false }], links: [], carvers: [] };
}
