import { BoxIndex, grown } from '../mesh/boxes.ts';
import { edgesIn, findBridges, isObstructed } from './bridges.ts';
import { contactsByPatch, freeStretches, nearPairs, type SeamFinder, type Stretch } from './contacts.ts';
import type { JoinRules, MapContent, RegionContent } from './content.ts';
import { coversOf, mayOverlap, type Rival } from './covers.ts';
import { cutPatch } from './cut-patch.ts';
import { Memo } from './memo.ts';
import type { Part } from './parts.ts';
import { Patch } from './patch.ts';

/** A part on its map. */
export interface PlacedPart {
  readonly part: Part;
  /** The place of its region in the map's content. */
  readonly region: number;
  /** The patches of other parts that may overlap it. */
  readonly rivals: readonly Rival[];
  /** Its patches, less what those cover. */
  readonly patches: readonly Patch[];
}

/** The faces that fill gaps between two regions. They belong to the first. */
export interface Bridge {
  readonly patch: Patch;
  readonly region: number;
  /** Whether it joins a drawn floor, and so is one itself. */
  readonly isFloor: boolean;
}

/** A map's ground before any body's size is allowed for: without overlaps, and with small gaps filled. */
export interface Layout {
  readonly parts: readonly PlacedPart[];
  readonly bridges: readonly Bridge[];
}

function mayBridge(a: RegionContent, b: RegionContent): boolean {
  return a.toll.owner !== b.toll.owner && a.useEdgeConnections && b.useEdgeConnections;
}

/** Takes out of a patch what rivals cover, and remembers the result. */
export class Uncoverer {
  private readonly memo = new Memo<Patch, Patch>();

  uncover(patch: Patch, allRivals: readonly Rival[], stepHeight: number): Patch {
    const rivals = allRivals.filter((rival) => mayOverlap(patch, rival.patch));
    if (rivals.length === 0) return patch;
    const inputs = [stepHeight, ...rivals.flatMap((rival) => [rival.patch, rival.isLater])];
    const tolerance = Math.max(...rivals.map((rival) => rival.patch.tolerance));
    return this.memo.get(patch, inputs, () => cutPatch(patch, (face) => coversOf(face, patch, rivals, stepHeight), tolerance));
  }
}

/** Finds the stretches of patches' borders that join nothing, and remembers them. */
export class BorderFinder {
  private readonly memo = new Memo<Patch, Stretch[]>();
  private readonly seams: SeamFinder;

  constructor(seams: SeamFinder) {
    this.seams = seams;
  }

  find(patches: readonly Patch[], stepHeight: number): Stretch[][] {
    return contactsByPatch(patches.length, this.seams.find(patches, stepHeight)).map((sides, place) =>
      this.memo.get(patches[place], [...sides.own, ...sides.other], () => freeStretches(patches[place], sides)),
    );
  }
}

/** Lays out a map's parts, redoing only those near a change. */
export class LayoutBuilder {
  private readonly uncoverer = new Uncoverer();
  private readonly borders: BorderFinder;
  private readonly gaps = new Memo<Stretch[], Memo<Stretch[], Patch>>();
  private readonly clearGaps = new Memo<Patch, Patch>();

  constructor(seams: SeamFinder) {
    this.borders = new BorderFinder(seams);
  }

  build(content: MapContent): Layout {
    const parts = this.placeParts(content);
    const joinable = new Set(content.regions.flatMap(({ toll, useEdgeConnections }) => (useEdgeConnections ? [toll.owner] : [])))
      .size;
    return { parts, bridges: content.edgeConnectionMargin > 0 && joinable > 1 ? this.bridgeGaps(content, parts) : [] };
  }

  private placeParts({ regions, stepHeight }: MapContent): PlacedPart[] {
    const parts = regions.flatMap(({ parts }, region) => parts.map((part) => ({ part, region })));
    const all = parts.flatMap(({ part }, order) => part.patches.map((patch) => ({ patch, order })));
    const index = new BoxIndex(all, ({ patch }) => patch.box);
    return parts.map(({ part, region }, order) => {
      const near = new Set(part.patches.flatMap((patch) => index.itemsIn(patch.box)));
      const rivals = [...near]
        .filter((other) => other.order !== order)
        .map((other) => ({ patch: other.patch, isLater: other.order > order }));
      return { part, region, rivals, patches: part.patches.map((patch) => this.uncoverer.uncover(patch, rivals, stepHeight)) };
    });
  }

  private bridgeGaps(content: MapContent, parts: readonly PlacedPart[]): Bridge[] {
    const { regions, stepHeight, edgeConnectionMargin } = content;
    const owners = parts.flatMap((part) => part.patches.map(() => part));
    const patches = parts.flatMap((part) => part.patches);
    const free = this.borders.find(patches, stepHeight);
    const index = new BoxIndex(patches, ({ box }) => box);
    return nearPairs(patches, edgeConnectionMargin).flatMap(([own, other]) => {
      const [region, otherRegion] = [owners[own].region, owners[other].region];
      if (!mayBridge(regions[region], regions[otherRegion])) return [];
      const gaps = this.findGaps([patches[own], patches[other]], [free[own], free[other]], content);
      if (gaps.faces.length === 0) return [];
      const patch = this.withoutObstructed(gaps, index.itemsIn(gaps.box), stepHeight);
      const isFloor = Boolean(owners[own].part.floor ?? owners[other].part.floor);
      return patch.faces.length > 0 ? [{ patch, region, isFloor }] : [];
    });
  }

  private findGaps([own, other]: Patch[], [ownFree, otherFree]: Stretch[][], rules: JoinRules): Patch {
    const margin = rules.edgeConnectionMargin;
    const withOwn = this.gaps.get(ownFree, [margin, rules.stepHeight], () => new Memo());
    return withOwn.get(otherFree, [], () => {
      const [near, far] = [edgesIn(ownFree, grown(other.box, 2 * margin)), edgesIn(otherFree, grown(own.box, 2 * margin))];
      const tolerance = Math.max(own.tolerance, other.tolerance);
      return new Patch(findBridges(near, far, rules, tolerance), tolerance);
    });
  }

  private withoutObstructed(gaps: Patch, near: readonly Patch[], stepHeight: number): Patch {
    return this.clearGaps.get(gaps, near, () => {
      const clear = gaps.faces.filter((face) => !isObstructed(face, near, stepHeight));
      return new Patch(clear, gaps.tolerance);
    });
  }
}
