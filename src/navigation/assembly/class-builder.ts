import { type Bounds, boundsOf } from '../../math/ring.ts';
import { bakeFloor, type Floor, hairlineOf } from '../bake/floor.ts';
import { CORNER_REACH } from '../bake/stroke.ts';
import { BoxIndex, grown } from '../mesh/boxes.ts';
import { slopeOf } from '../mesh/face.ts';
import type { Surface } from '../surface.ts';
import { assembleGround, type Ground, joinIslands } from './assemble.ts';
import type { SeamFinder } from './contacts.ts';
import type { MapContent } from './content.ts';
import { boxOfCarver, carvePatch, cutPatch } from './cut-patch.ts';
import { type Bridge, type Layout, type PlacedPart, Uncoverer } from './layout.ts';
import { landLinks } from './link-ends.ts';
import { Memo } from './memo.ts';
import { intoPatches, type Patch } from './patch.ts';
import { chainWalls, type Wall, wallsOn } from './walls.ts';

/** The walls of one patch or floor. */
export interface WallGroup {
  readonly box: Bounds;
  readonly walls: readonly Wall[];
}

/** Makes a map's surface for one size of body, redoing only what is near a change. */
export class ClassBuilder {
  private readonly radius: number;
  private readonly seams: SeamFinder;
  private readonly uncoverer = new Uncoverer();
  private readonly nearWalls = new Memo<Floor, Wall[]>();
  private readonly baked = new Memo<Floor, readonly Patch[]>();
  private readonly bakedByPlace = new Memo<Floor, readonly Patch[]>();
  private readonly narrowed = new Memo<Patch, Patch>();
  private readonly carved = new Memo<Patch, Patch>();
  private readonly ground = new Memo<ClassBuilder, Ground>();
  /** The patches of the last surface, in order. */
  patches: readonly Patch[] = [];

  constructor(radius: number, seams: SeamFinder) {
    this.radius = radius;
    this.seams = seams;
  }

  /** `drawn` gives the surface for a body of no size. */
  build(content: MapContent, layout: Layout, walls: BoxIndex<WallGroup>, drawn: () => Surface): Surface {
    const { stepHeight } = content;
    const owned = [
      ...layout.parts.flatMap((part) => this.setIn(part, walls, stepHeight).map((patch) => ({ patch, region: part.region }))),
      ...layout.bridges.map((bridge) => ({ patch: this.narrow(bridge, walls, stepHeight), region: bridge.region })),
    ];
    const carved = this.carve(owned, content).filter(({ patch }) => patch.faces.length > 0);
    const patches = carved.map(({ patch }) => patch);
    const { polygonPatch, ...ground } = this.ground.get(this, [stepHeight, ...patches], () =>
      assembleGround(patches, this.seams.find(patches, stepHeight)),
    );
    this.patches = patches;

    const regions = [...new Set(content.regions.map(({ toll }) => toll))];
    const places = new Map(regions.map((toll, place) => [toll, place]));
    const patchRegion = carved.map(({ region }) => places.get(content.regions[region].toll) as number);
    const polygonRegion = polygonPatch.map((place) => patchRegion[place]);
    const surface = { ...ground, polygonRegion, regions, links: [] };
    // A link that is drawn to a floor's corner must still reach the border, which is set in from both of the corner's walls.
    const reach = content.linkConnectionRadius + Math.SQRT2 * this.radius;
    const links = landLinks(surface, content.links, { radius: this.radius, reach, drawn });
    return { ...surface, links, polygonIsland: joinIslands(ground.polygonIsland, links) };
  }

  /** A part's patches, kept the radius away from walls if it is a drawn floor. */
  private setIn(
    { part: { floor }, rivals, patches }: PlacedPart,
    index: BoxIndex<WallGroup>,
    stepHeight: number,
  ): readonly Patch[] {
    if (!floor) return patches;
    const { tolerance } = floor.grid;
    const box = grown(floor.box, CORNER_REACH * this.radius + hairlineOf(floor.box, tolerance));
    const groups = index.itemsIn(box).map(({ walls }) => walls);
    const walls = this.nearWalls.get(floor, [stepHeight, ...groups], () =>
      wallsOn(groups.flat(), box, floor.slope, stepHeight + tolerance),
    );
    if (walls.length === 0) return patches;
    // A neighbour's change renews the list of walls, but seldom those near this floor, so they are compared by place as well.
    const baked = this.baked.get(floor, [walls], () =>
      this.bakedByPlace.get(floor, placesOf(walls), () =>
        intoPatches(bakeFloor(floor, chainWalls(walls, floor.grid), this.radius), tolerance),
      ),
    );
    return baked.map((patch) => this.uncoverer.uncover(patch, rivals, stepHeight));
  }

  private narrow({ patch, isFloor }: Bridge, index: BoxIndex<WallGroup>, stepHeight: number): Patch {
    if (!isFloor) return patch;
    const margin = Math.max(this.radius, hairlineOf(patch.box, patch.tolerance));
    const groups = index.itemsIn(grown(patch.box, CORNER_REACH * margin)).map(({ walls }) => walls);
    return this.narrowed.get(patch, [stepHeight, ...groups], () =>
      cutPatch(patch, ({ corners }) => {
        const walls = wallsOn(
          groups.flat(),
          grown(boundsOf(corners), CORNER_REACH * margin),
          slopeOf(corners),
          stepHeight + patch.tolerance,
        );
        return walls.map((line) => ({ line, filled: false, margin }));
      }),
    );
  }

  private carve(owned: { patch: Patch; region: number }[], { carvers, stepHeight }: MapContent): typeof owned {
    if (carvers.length === 0) return owned;
    const index = new BoxIndex(carvers, (carver) => boxOfCarver(carver, this.radius));
    return owned.map(({ patch, region }) => {
      const near = index.itemsIn(grown(patch.box, hairlineOf(patch.box, patch.tolerance)));
      if (near.length === 0) return { patch, region };
      return {
        patch: this.carved.get(patch, [stepHeight, ...near], () => carvePatch(patch, near, this.radius, stepHeight)),
        region,
      };
    });
  }
}

function placesOf(walls: readonly Wall[]): number[] {
  return walls.flatMap(([from, to]) => [from.x, from.y, to.x, to.y]);
}
