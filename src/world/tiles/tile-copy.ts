import type { CellStore } from '../../tiles/cell-store.ts';
import type { TileMap } from '../../tiles/tile-map.ts';
import type { TileSet } from '../../tiles/tile-set.ts';

/**
 * A copy that later edits of the original cannot reach. Tiles and grids are never changed in place, so they are shared. So are
 * the blocks of cells that equal those of an earlier copy, which makes it plain afterwards which blocks have changed.
 */
export function copyTileMap(tileMap: TileMap, earlier?: TileMap): TileMap {
  const tileSets = new Map<TileSet, TileSet>();
  const copyTileSet = (original: TileSet): TileSet => {
    const copy = tileSets.get(original) ?? { tiles: new Map(original.tiles) };
    tileSets.set(original, copy);
    return copy;
  };
  const layers = tileMap.layers.map((layer, index) => ({
    ...layer,
    tileSet: copyTileSet(layer.tileSet),
    cells: copyCells(layer.cells, earlier?.layers[index]?.cells),
  }));
  return { ...tileMap, tileSet: copyTileSet(tileMap.tileSet), layers };
}

function copyCells(cells: CellStore, earlier: CellStore | undefined): CellStore {
  const copy: CellStore = new Map();
  for (const [key, block] of cells) {
    const known = earlier?.get(key);
    copy.set(key, known && isSameBlock(block, known) ? known : block.slice());
  }
  return copy;
}

function isSameBlock(a: Int32Array, b: Int32Array): boolean {
  for (let word = 0; word < a.length; word++) if (a[word] !== b[word]) return false;
  return true;
}
