import { NavLink } from './nav-link.ts';
import { NavMap } from './nav-map.ts';
import { NavRegion } from './nav-region.ts';

export const mapComponents = { NavMap, NavRegion, NavLink };

/** The events of maps. */
export interface MapEvents {
  /** The map's regions, links, carving obstacles or settings differ from those of the step before. Queries already see it. */
  mapChanged: { iterationId: number };
}
