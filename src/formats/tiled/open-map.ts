import { BlockingProperty } from '../blocking-property.ts';
import type { ReadContext } from '../input/context.ts';
import { validateDocument } from '../input/document.ts';
import { type NumberedTileset, type TiledFile, TiledNeighbors } from './files.ts';
import { type FlatLayer, flattenLayers } from './layers.ts';
import { layoutOf, type MapLayout } from './layout.ts';
import { mapSchema, type TiledMap } from './schema.ts';

/** A checked map, with all that its tiles and objects need to be placed. */
export interface OpenMap {
  file: TiledFile;
  context: ReadContext;
  map: TiledMap;
  layout: MapLayout;
  layers: FlatLayer[];
  /** In ascending order of `firstgid`. */
  tilesets: NumberedTileset[];
  neighbors: TiledNeighbors;
  property: BlockingProperty | undefined;
}

export async function openMap(file: TiledFile, context: ReadContext): Promise<OpenMap> {
  const map = validateDocument(file.document, mapSchema);
  const { blockingProperty } = context.options;
  const property = blockingProperty === undefined ? undefined : new BlockingProperty(blockingProperty);
  const layers = flattenLayers(file, context, map.layers, property);
  const neighbors = new TiledNeighbors(context);
  const tilesets: NumberedTileset[] = [];
  for (const [index, listed] of map.tilesets.entries()) tilesets.push(await neighbors.tileset(file, listed, ['tilesets', index]));
  tilesets.sort((a, b) => a.firstgid - b.firstgid);
  return { file, context, map, layout: layoutOf(map), layers, tilesets, neighbors, property };
}
