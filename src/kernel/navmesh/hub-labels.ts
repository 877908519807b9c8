// Lays out the hub labels of a mesh in the kernel's memory. ../assembly/search/hub-labels.ts explains them, fills them in and reads them.
import { RECORD_BYTES } from '../assembly/protocol.ts';
import type { Dissection, Graph, Part } from './dissection.ts';
import type { QueryFilter } from './filters.ts';
import type { TiledMesh } from './tiled-mesh.ts';

/** Routes within a part of so few polygons are quicker searched for. */
export const LEAF_SIZE = 40;
/** The most stretches that a portal is divided into. */
const MAX_STRETCHES = 32;
/** Stands for "no way", as in the kernel. */
const FAR = 1e30;
// The sizes of the records, in words.
const [ARC, PART, HUB, POLYGON] = [8, 6, 4, 3];

/** A mesh's polygons as nodes, and the stretches of its portals as arcs. */
export interface PortalGraph extends Graph {
  readonly polygons: readonly number[];
  /** For each arc. Those of one edge lie in a row. */
  readonly edges: readonly number[];
}

/** Portals that are wider than `spacing` count as several. */
export function portalGraphOf(filter: QueryFilter, spacing: number): PortalGraph {
  const { mesh } = filter;
  const polygons = mesh.polygons().filter((polygon) => filter.accepts(polygon));
  const nodeOf = new Int32Array(mesh.indexLimit).fill(-1);
  for (const [node, polygon] of polygons.entries()) nodeOf[mesh.indexOf(polygon)] = node;
  const firstArc = new Int32Array(polygons.length + 1);
  const [edges, target, twin]: number[][] = [[], [], []];
  polygons.forEach((polygon, node) => {
    for (let edge = polygon + RECORD_BYTES; edge < mesh.endEdgeOf(polygon); edge += RECORD_BYTES) {
      const beyond = mesh.twinOf(edge) ? nodeOf[mesh.indexOf(mesh.neighborOf(edge))] : -1;
      if (beyond < 0) continue;
      const stretches = Math.min(MAX_STRETCHES, Math.floor(mesh.lengthOf(edge) / spacing) + 1);
      const firstTwin = beyond < node ? edges.indexOf(mesh.twinOf(edge), firstArc[beyond]) : -1;
      for (let left = stretches - 1; left >= 0; left--) {
        if (firstTwin >= 0) twin[firstTwin + left] = edges.length;
        twin.push(firstTwin + left);
        target.push(beyond);
        edges.push(edge);
      }
    }
    firstArc[node + 1] = edges.length;
  });
  const places = polygons.map((polygon) => {
    const { minX, minY, maxX, maxY, bottom, top } = mesh.entryOf(polygon);
    return { x: (minX + maxX) / 2, y: (minY + maxY) / 2, height: (bottom + top) / 2 };
  });
  return { polygons, places, edges, firstArc, target: Int32Array.from(target), twin: Int32Array.from(twin) };
}

/** The labels for one filter, on ground of one cost. All about them follows from the mesh's content, and none from its addresses. */
export class HubLabels {
  private readonly mesh: TiledMesh;
  /** How many of the hubs have had their fields spread. */
  filled = 0;
  /** For each hub, the number of stretches that its field covers. */
  readonly fieldSizes: number[] = [];
  /** How much memory they take. */
  readonly bytes: number;
  /** The addresses of the table of polygons, and of the list of hubs, once they are laid out. */
  polygons = 0;
  hubs = 0;
  private readonly graph: PortalGraph;
  private readonly order: Int32Array;
  private readonly parts: readonly Part[];
  /** By the place in the order: how many arcs leave the nodes before. */
  private readonly arcsBefore = [0];
  private readonly firstColumns = new Map<Part | undefined, number>();
  private readonly columns: number = 0;

  constructor(mesh: TiledMesh, graph: PortalGraph, { order, parts }: Dissection) {
    this.mesh = mesh;
    this.graph = graph;
    this.order = order;
    this.parts = parts;
    const { firstArc, edges } = graph;
    for (const [place, node] of this.order.entries())
      this.arcsBefore.push(this.arcsBefore[place] + firstArc[node + 1] - firstArc[node]);
    let words = POLYGON * mesh.indexLimit + ARC * edges.length + PART * this.parts.length;
    for (const part of this.parts) {
      const firstColumn = part.parent ? (this.firstColumns.get(part.parent) as number) + part.parent.cut.length : 0;
      const size = (this.arcsBefore[part.end] - this.arcsBefore[part.start] + 1) >> 1;
      this.firstColumns.set(part, firstColumn);
      this.columns = Math.max(this.columns, firstColumn);
      this.fieldSizes.push(...part.cut.map(() => size));
      words += part.cut.length * (HUB + 2 * size);
    }
    // The kernel reads four columns at a time.
    this.bytes = 4 * (words + edges.length * this.columns + 4);
  }

  /** Writes the records, with no way known to any hub, into a block of `bytes`. */
  layOut(address: number): void {
    const { mesh, graph, parts, order, arcsBefore, columns } = this;
    this.polygons = address;
    const { int32, float32 } = mesh.kernel.arena;
    const arcs = this.polygons + 4 * POLYGON * mesh.indexLimit;
    const firstPart = arcs + 4 * ARC * graph.edges.length;
    this.hubs = firstPart + 4 * PART * parts.length;
    const lengths = this.hubs + 4 * HUB * this.fieldSizes.length;
    let nextArcs = lengths + 4 * (graph.edges.length * columns + 4);
    float32.fill(FAR, lengths >> 2, nextArcs >> 2);

    // Arcs are numbered anew, in the order of their nodes.
    const numberOf = new Int32Array(graph.edges.length);
    for (const [place, node] of order.entries())
      for (let arc = graph.firstArc[node]; arc < graph.firstArc[node + 1]; arc++)
        numberOf[arc] = arcsBefore[place] + arc - graph.firstArc[node];
    const arcAt = (number: number): number => arcs + 4 * ARC * number;
    graph.edges.forEach((edge, arc) => {
      const [at, twin, beyond] = [arcAt(numberOf[arc]) >> 2, numberOf[graph.twin[arc]], graph.target[arc]];
      let [first, end] = [arc, arc + 1];
      while (graph.edges[first - 1] === edge) first--;
      while (graph.edges[end] === edge) end++;
      int32[at] = edge;
      int32[at + 1] = arcAt(twin);
      int32[at + 2] = arcAt(numberOf[graph.firstArc[beyond]]);
      int32[at + 3] = arcAt(numberOf[graph.firstArc[beyond + 1] - 1] + 1);
      int32[at + 4] = lengths + 4 * columns * numberOf[arc];
      int32[at + 5] = lengths + 4 * columns * twin;
      float32[at + 6] = (arc - first) / (end - first);
      float32[at + 7] = (arc + 1 - first) / (end - first);
    });

    const addresses = new Map<Part | undefined, number>(parts.map((part, index) => [part, firstPart + 4 * PART * index]));
    let hub = this.hubs;
    for (const part of parts) {
      const [record, column] = [addresses.get(part) as number, this.firstColumns.get(part) as number];
      const [firstArc, arcCount] = [arcAt(arcsBefore[part.start]), arcsBefore[part.end] - arcsBefore[part.start]];
      int32.set([addresses.get(part.parent) ?? 0, firstArc, arcCount, column, column + part.cut.length, hub], record >> 2);
      for (const [index, arc] of part.cut.entries()) {
        int32.set([arcAt(numberOf[arc]), record, column + index, nextArcs], hub >> 2);
        hub += 4 * HUB;
        nextArcs += 4 * arcCount;
      }
      if (part.end - part.start > LEAF_SIZE) continue;
      for (let place = part.start; place < part.end; place++) {
        const at = (this.polygons >> 2) + POLYGON * mesh.indexOf(graph.polygons[order[place]]);
        int32[at] = arcAt(arcsBefore[place]);
        int32[at + 1] = arcAt(arcsBefore[place + 1]);
        int32[at + 2] = record;
      }
    }
  }

  hubAt(index: number): number {
    return this.hubs + 4 * HUB * index;
  }
}
