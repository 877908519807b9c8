import type { Floor } from '../bake/floor.ts';
import { BoxIndex } from '../mesh/boxes.ts';
import type { Surface } from '../surface.ts';
import { ClassBuilder, type WallGroup } from './class-builder.ts';
import { endsOf, SeamFinder, type Stretch } from './contacts.ts';
import type { MapContent } from './content.ts';
import { BorderFinder, type Layout, LayoutBuilder } from './layout.ts';
import { Memo } from './memo.ts';
import { thinWallsOf, type Wall } from './walls.ts';

/**
 * Makes the surfaces of one map. Parts are laid out once for all sizes of body: overlaps are removed and small gaps filled. The
 * borders of drawn floors that then join nothing are walls. For each size, floors are set in from the walls, obstacles are carved,
 * and the patches are joined and linked.
 *
 * Every stage remembers its results by their inputs. So an edit redoes only its neighbourhood, and yet gives exactly the surface
 * that a new builder would.
 */
export class MapBuilder {
  /** How many polygons it has made for its surfaces, not counting those that one took over from the one before. */
  rebuiltPolygons = 0;
  private readonly seams = new SeamFinder();
  private readonly layoutBuilder = new LayoutBuilder(this.seams);
  private readonly borders = new BorderFinder(this.seams);
  private readonly layouts = new Memo<MapBuilder, Layout>();
  private readonly wallIndexes = new Memo<Layout, BoxIndex<WallGroup>>();
  private readonly wallLists = new Memo<Floor | Stretch[], Wall[]>();
  private readonly classes = new Map<number, ClassBuilder>();
  private readonly surfaces = new Memo<ClassBuilder, Surface>();

  /** The same object for as long as the content is. */
  surface(content: MapContent, radius: number): Surface {
    const builder = this.classes.get(radius) ?? new ClassBuilder(radius, this.seams);
    this.classes.set(radius, builder);
    return this.surfaces.get(builder, [content], () => {
      const layout = this.layout(content);
      const old = new Set(builder.patches);
      const walls = radius > 0 ? this.allWalls(layout, content.stepHeight) : this.indexWalls(layout, []);
      const surface = builder.build(content, layout, walls, () => this.surface(content, 0));
      for (const patch of builder.patches) if (!old.has(patch)) this.rebuiltPolygons += patch.faces.length;
      return surface;
    });
  }

  private layout(content: MapContent): Layout {
    const regions = content.regions.flatMap(({ toll, parts, useEdgeConnections }) => [toll.owner, useEdgeConnections, ...parts]);
    return this.layouts.get(this, [content.stepHeight, content.edgeConnectionMargin, ...regions], () =>
      this.layoutBuilder.build(content),
    );
  }

  private allWalls(layout: Layout, stepHeight: number): BoxIndex<WallGroup> {
    return this.wallIndexes.get(layout, [], () => {
      const all = [
        ...layout.parts.flatMap(({ part, patches }) => patches.map((patch) => ({ patch, isFloor: part.floor !== undefined }))),
        ...layout.bridges,
      ];
      if (!all.some(({ isFloor }) => isFloor)) return this.indexWalls(layout, []);
      const patches = all.map(({ patch }) => patch);
      const borders = this.borders.find(patches, stepHeight).flatMap((free, place) => {
        if (!all[place].isFloor || free.length === 0) return [];
        return [{ box: patches[place].box, walls: this.wallLists.get(free, [], () => free.map(endsOf)) }];
      });
      return this.indexWalls(layout, borders);
    });
  }

  /** Some borders, and the walls of no thickness, which part a floor even for a body of no size. */
  private indexWalls({ parts }: Layout, borders: readonly WallGroup[]): BoxIndex<WallGroup> {
    const thin = parts.flatMap(({ part: { floor } }) =>
      floor?.walls.length ? [{ box: floor.box, walls: this.wallLists.get(floor, [], () => thinWallsOf(floor)) }] : [],
    );
    return new BoxIndex([...borders, ...thin], ({ box }) => box);
  }
}
