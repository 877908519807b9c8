// A map's ground before any body's size is allowed for.
//
// Where tiles overlap, all but one lose that ground. Small gaps between regions are filled with bridges. The borders of drawn
// floors that then join nothing are the walls. Each of these steps reads only a tile's neighbours, in a fixed order, so a change
// is followed outward for as long as it makes a difference, and the result is the same whichever edits led to it.
import RBush from 'rbush';
import type { Bounds } from '../../math/ring.ts';
import { type Cut, cutFace } from '../bake/cut-face.ts';
import { gridFor } from '../bake/grid.ts';
import { grown, insertAll } from '../mesh/boxes.ts';
import type { Face } from '../mesh/face.ts';
import { edgesIn, findBridges, isObstructed } from './bridges.ts';
import { endsOf, freeStretches, type Stretch } from './contacts.ts';
import type { Carver, JoinRules, Source, SourceTile, TileShape } from './content.ts';
import { coversOf, mayOverlap, type Rival } from './covers.ts';
import { Hash } from './hash.ts';
import { isSameList, Memo } from './memo.ts';
import { TileMesh } from './tile-mesh.ts';
import { thinWallsOf, type Wall } from './walls.ts';

/** A tile on its map, or a bridge. Its box holds all that it can join. */
export class Tile implements SourceTile, Bounds {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
  readonly source: Source;
  readonly shape: TileShape;
  readonly sheet: number;
  readonly rank: number;
  /** Whether bodies keep their radius from its free borders: it is a drawn floor, or a bridge to one. */
  readonly hasWalls: boolean;
  /** The tiles that may overlap it, and its faces less what those cover. */
  rivals: readonly Rival[] = [];
  visible: TileMesh;
  /** The bridges to later tiles, which are ground of this tile's region. */
  bridges: readonly Tile[] = [];
  walls: readonly Wall[] = [];

  constructor(source: Source, { shape, sheet, rank }: SourceTile, hasWalls = shape.floor !== undefined) {
    const box = grown(shape.drawn.box, shape.drawn.reach);
    [this.minX, this.minY, this.maxX, this.maxY] = [box.minX, box.minY, box.maxX, box.maxY];
    this.source = source;
    this.shape = shape;
    this.sheet = sheet;
    this.rank = rank;
    this.hasWalls = hasWalls;
    this.visible = shape.drawn;
  }
}

/** What a change to the layout means for each size of body. */
export interface LayoutChange {
  /** The tiles that have come, gone, or have other rivals. */
  readonly tiles: Set<Tile>;
  /** The tiles whose walls differ. */
  readonly walls: Set<Tile>;
}

/** The sheet of all bridges, which puts them after the tiles of their source. */
const BRIDGES = Number.MAX_SAFE_INTEGER;

function compareTiles(a: Tile, b: Tile): number {
  const byPiece = a.source.piece === b.source.piece ? 0 : a.source.piece < b.source.piece ? -1 : 1;
  return a.source.order - b.source.order || byPiece || a.sheet - b.sheet || a.rank - b.rank;
}

function mayBridge({ source: a }: Tile, { source: b }: Tile): boolean {
  return a.area.owner !== b.area.owner && a.useEdgeConnections && b.useEdgeConnections;
}

/**
 * A tile's faces with something taken out of some. The others stay as they are, and if all do, so does the mesh.
 * `cutTolerance` is how far rounding may have moved the cuts.
 */
export function cutMesh(mesh: TileMesh, cutsOf: (face: Face) => Cut[], cutTolerance = 0): TileMesh {
  const cuts = mesh.faces.map(cutsOf);
  const tolerance = mesh.faces.reduce(
    (least, face, place) => (cuts[place].length > 0 ? gridFor(face.corners, least).tolerance : least),
    Math.max(mesh.tolerance, cutTolerance),
  );
  const faces = mesh.faces.flatMap((face, place) =>
    cuts[place].length > 0 ? cutFace(face, cuts[place], gridFor(face.corners, tolerance)) : face,
  );
  return isSameList(faces, mesh.faces) ? mesh : new TileMesh(faces, tolerance, mesh.slack);
}

export class Layout {
  readonly rules: JoinRules;
  /** Every tile and bridge. */
  readonly tiles = new Set<Tile>();
  readonly carvers = new RBush<Carver>();
  private readonly tree = new RBush<Tile>();
  private readonly uncovered = new Memo<TileMesh, TileMesh>();
  private readonly stretches = new Memo<TileMesh, Stretch[]>();
  private readonly bridges = new Memo<Tile, Tile[]>();

  constructor(rules: JoinRules) {
    this.rules = rules;
  }

  /** The tiles and bridges in a box, at any height. */
  tilesIn(box: Bounds): Tile[] {
    return this.tree.search(box);
  }

  /** The tiles and bridges within `margin` of a tile and on its floor, in order. It is among them. */
  near(tile: Tile, margin = 0, rise = 0): Tile[] {
    const { bottom, top, reach } = tile.shape.drawn;
    const isOnFloor = ({ shape: { drawn } }: Tile): boolean =>
      Math.max(drawn.bottom - top, bottom - drawn.top) <= 2 * this.rules.stepHeight + reach + drawn.reach + rise;
    return this.tree.search(grown(tile, margin)).filter(isOnFloor).sort(compareTiles);
  }

  /** Takes out of a tile's faces what its rivals cover. */
  uncover(mesh: TileMesh, allRivals: readonly Rival[]): TileMesh {
    const rivals = allRivals.filter((rival) => mayOverlap(mesh, rival.mesh));
    if (rivals.length === 0) return mesh;
    const inputs = rivals.flatMap((rival) => [rival.mesh, rival.isLater]);
    const tolerance = Math.max(...rivals.map((rival) => rival.mesh.tolerance));
    const cutsOf = (face: Face): Cut[] => coversOf(face, mesh, rivals, this.rules.stepHeight);
    return this.uncovered.get(mesh, inputs, () => cutMesh(mesh, cutsOf, tolerance));
  }

  changeTiles(added: Tile[], removed: readonly Tile[]): LayoutChange {
    const change: LayoutChange = { tiles: new Set(), walls: new Set() };
    const gone = [...removed, ...removed.flatMap(({ bridges }) => bridges)];
    for (const tile of removed) tile.bridges = [];
    this.exchange(added, gone, change);
    const reshaped = new Set([...added, ...gone]);
    for (const tile of this.around(reshaped)) if (tile.sheet !== BRIDGES && this.findRivals(tile, change)) reshaped.add(tile);
    const exposed = this.around(reshaped);
    const margin = this.rules.edgeConnectionMargin;
    for (const tile of margin > 0 ? this.around([...exposed, ...gone], 2 * margin) : []) {
      if (tile.sheet === BRIDGES) continue;
      const [before, after] = [tile.bridges, this.findBridges(tile)];
      if (isSameList(before, after)) continue;
      tile.bridges = after;
      this.exchange(after, before, change);
      for (const other of this.around([...before, ...after])) exposed.add(other);
    }
    for (const tile of exposed) if (tile.hasWalls && this.tiles.has(tile)) this.setWalls(tile, this.findWalls(tile), change);
    return change;
  }

  private exchange(added: Tile[], removed: readonly Tile[], change: LayoutChange): void {
    for (const tile of removed) {
      this.tree.remove(tile);
      this.tiles.delete(tile);
      this.setWalls(tile, [], change);
    }
    insertAll(this.tree, added);
    for (const tile of added) this.tiles.add(tile);
    for (const tile of [...removed, ...added]) change.tiles.add(tile);
  }

  private around(tiles: Iterable<Tile>, margin = 0): Set<Tile> {
    const found = new Set<Tile>();
    for (const tile of tiles) for (const other of this.near(tile, margin)) found.add(other);
    return found;
  }

  /** Says whether the tile's visible faces have changed. */
  private findRivals(tile: Tile, change: LayoutChange): boolean {
    const isRival = ({ source, sheet, shape }: Tile): boolean =>
      sheet !== BRIDGES && (source !== tile.source || sheet !== tile.sheet) && mayOverlap(tile.shape.drawn, shape.drawn);
    const rivals = this.near(tile).filter(isRival);
    if (rivals.length + tile.rivals.length > 0) change.tiles.add(tile);
    tile.rivals = rivals.map((other) => ({ mesh: other.shape.drawn, isLater: compareTiles(other, tile) > 0 }));
    const before = tile.visible;
    tile.visible = this.uncover(tile.shape.drawn, tile.rivals);
    return tile.visible !== before;
  }

  private freeBorder(tile: Tile, hasBridges: boolean): Stretch[] {
    const others = this.near(tile).filter((other) => other !== tile && (hasBridges || other.sheet !== BRIDGES));
    const meshes = others.map(({ visible }) => visible);
    return this.stretches.get(tile.visible, meshes, () => freeStretches(tile.visible, meshes, this.rules.stepHeight));
  }

  private findBridges(tile: Tile): Tile[] {
    const { edgeConnectionMargin: margin, stepHeight } = this.rules;
    const near = this.near(tile, margin).filter(({ sheet }) => sheet !== BRIDGES);
    const partners = near.filter((other) => mayBridge(tile, other) && compareTiles(other, tile) > 0);
    if (partners.length === 0) return [];
    const [own, ...borders] = [tile, ...partners].map((each) => this.freeBorder(each, false));
    const meshes = near.map(({ visible }) => visible);
    const bridgeTo = (other: Tile, place: number): Tile[] => {
      const tolerance = Math.max(tile.visible.tolerance, other.visible.tolerance);
      const sides = [edgesIn(own, grown(other, 2 * margin)), edgesIn(borders[place], grown(tile, 2 * margin))];
      const faces = findBridges(sides[0], sides[1], this.rules, tolerance).filter(
        (face) => !isObstructed(face, meshes, stepHeight),
      );
      if (faces.length === 0) return [];
      const shape = { drawn: new TileMesh(faces, tolerance), hairline: Math.min(tile.shape.hairline, other.shape.hairline) };
      const rank = new Hash().addPoints(faces[0].corners).value;
      return [new Tile(tile.source, { shape, sheet: BRIDGES, rank }, tile.hasWalls || other.hasWalls)];
    };
    return this.bridges.get(tile, [own, ...borders, ...meshes], () => partners.flatMap(bridgeTo));
  }

  private findWalls(tile: Tile): Wall[] {
    const { floor } = tile.shape;
    return [...this.freeBorder(tile, true).map(endsOf), ...(floor ? thinWallsOf(floor) : [])];
  }

  private setWalls(tile: Tile, walls: readonly Wall[], change: LayoutChange): void {
    const hashOf = (lines: readonly Wall[]): number => new Hash().addLines(lines).value;
    if (walls.length !== tile.walls.length || hashOf(walls) !== hashOf(tile.walls)) change.walls.add(tile);
    tile.walls = walls;
  }
}
