// Lays out the hub labels of a mesh in the kernel's memory. ../assembly/search/hub-labels.ts explains them and their records.
import { NO_WAY_COST } from '../assembly/protocol.ts';
import type { Dissection, Part } from './dissection.ts';
import type { HubGraph } from './hub-graph.ts';
import type { TiledMesh } from './tiled-mesh.ts';

/** Routes within a part of so few polygons are quicker searched for. */
export const LEAF_SIZE = 40;
/** The sizes of the records, in bytes. */
const [HEAD, POLYGON, ARC, PART, HUB] = [8, 12, 64, 24, 20];

/** A part's arcs, by their numbers in the kernel, and the column of the first hub on its cut. */
interface Span {
  readonly firstArc: number;
  readonly arcCount: number;
  readonly firstColumn: number;
}

/** The labels for one filter. All about them follows from the mesh's content, and none from its addresses. */
export class HubLabels {
  /** For each field, the number of stretches that it covers. Those of the ways out, if there are any, come last. */
  readonly fieldSizes: number[] = [];
  /** How many of the fields have been spread. */
  filled = 0;
  /** How much memory they take, and where it starts once they are laid out. */
  readonly bytes: number;
  address = 0;
  private readonly mesh: TiledMesh;
  private readonly graph: HubGraph;
  private readonly parts: readonly Part[];
  private readonly spans = new Map<Part | undefined, Span>();
  private readonly order: Int32Array;
  /** For each node, the kernel's number of its first arc. The kernel has the arcs in the dissection's order. */
  private readonly firstArcs: Int32Array;
  /** The most hubs that a polygon has costs for, and whether each has two fields or one. */
  private readonly columns: number = 0;
  private readonly directions: number;
  /** Where the lists of records start, from the labels' address. */
  private readonly offsets: Record<'arcs' | 'parts' | 'hubs' | 'costs' | 'nextArcs', number>;

  constructor(mesh: TiledMesh, graph: HubGraph, { order, parts }: Dissection) {
    [this.mesh, this.graph, this.order, this.parts] = [mesh, graph, order, parts];
    this.directions = graph.hasOneWayLinks ? 2 : 1;
    this.firstArcs = new Int32Array(order.length);
    const arcsBefore = [0];
    order.forEach((node, place) => {
      this.firstArcs[node] = arcsBefore[place];
      arcsBefore.push(arcsBefore[place] + graph.firstArc[node + 1] - graph.firstArc[node]);
    });
    let nextArcBytes = 0;
    for (const part of parts) {
      const firstColumn = (this.spans.get(part.parent)?.firstColumn ?? 0) + (part.parent?.cut.length ?? 0);
      const arcCount = arcsBefore[part.end] - arcsBefore[part.start];
      this.spans.set(part, { firstArc: arcsBefore[part.start], arcCount, firstColumn });
      this.columns = Math.max(this.columns, firstColumn);
      for (const _ of part.cut) this.fieldSizes.push(arcCount / 2);
      nextArcBytes += 4 * arcCount * part.cut.length * this.directions;
    }
    if (graph.hasOneWayLinks) for (const size of [...this.fieldSizes]) this.fieldSizes.push(size);
    const arcs = ARC * Math.ceil((HEAD + POLYGON * mesh.indexLimit) / ARC);
    const hubs = arcs + ARC * graph.arcs.length + PART * parts.length;
    const costs = hubs + HUB * this.fieldSizes.length;
    // The kernel reads four columns at a time.
    const nextArcs = costs + 4 * (graph.arcs.length * this.columns * this.directions + 4);
    this.offsets = { arcs, parts: hubs - PART * parts.length, hubs, costs, nextArcs };
    this.bytes = nextArcs + nextArcBytes;
  }

  /** Writes the records, with no way known to any hub, into a block of `bytes`. */
  layOut(address: number): void {
    const { int32, float32 } = this.mesh.kernel.arena;
    const { costs, nextArcs } = this.offsets;
    this.address = address;
    int32.set(this.directions === 1 ? [0, 0] : [this.columns, (HUB * this.fieldSizes.length) / 2], address >> 2);
    float32.fill(NO_WAY_COST, (address + costs) >> 2, (address + nextArcs) >> 2);
    for (let arc = 0; arc < this.graph.arcs.length; arc++) this.writeArc(arc);
    this.writeParts();
  }

  hubAt(field: number): number {
    return this.address + this.offsets.hubs + HUB * field;
  }

  /** The kernel's number for one of the graph's arcs. */
  private numberOf(arc: number): number {
    const { from } = this.graph.arcs[arc];
    return this.firstArcs[from] + arc - this.graph.firstArc[from];
  }

  private arcAt(number: number): number {
    return this.address + this.offsets.arcs + ARC * number;
  }

  private endArcOf(node: number): number {
    return this.arcAt(this.firstArcs[node] + this.graph.firstArc[node + 1] - this.graph.firstArc[node]);
  }

  private writeArc(index: number): void {
    const { int32, float32, float64 } = this.mesh.kernel.arena;
    const arc = this.graph.arcs[index];
    const [number, twin] = [this.numberOf(index), this.numberOf(this.graph.twin[index])];
    const at = this.arcAt(number) >> 2;
    const [costs, rowBytes] = [this.address + this.offsets.costs, 4 * this.columns * this.directions];
    float64[at >> 1] = arc.x;
    float64[(at >> 1) + 1] = arc.y;
    float32[at + 4] = arc.spanX;
    float32[at + 5] = arc.spanY;
    float32[at + 6] = arc.price;
    float32[at + 7] = arc.rate;
    int32[at + 8] = arc.edge;
    int32[at + 9] = arc.link;
    int32[at + 10] = this.arcAt(twin);
    int32[at + 11] = this.arcAt(this.firstArcs[arc.to]);
    int32[at + 12] = this.endArcOf(arc.to);
    int32[at + 13] = costs + rowBytes * number;
    // A stretch ends where its twin starts, and a link's arc where it starts itself.
    int32[at + 14] = costs + rowBytes * (arc.link ? number : twin);
    int32[at + 15] = Number(arc.endsLeg);
  }

  /** With their hubs, and their polygons if they are leaves. */
  private writeParts(): void {
    const { mesh, address, offsets, directions } = this;
    const { int32 } = mesh.kernel.arena;
    const records = new Map<Part | undefined, number>(
      this.parts.map((part, index) => [part, address + offsets.parts + PART * index]),
    );
    let [hub, nextArcs] = [0, address + offsets.nextArcs];
    for (const part of this.parts) {
      const record = records.get(part) as number;
      const { firstArc, arcCount, firstColumn } = this.spans.get(part) as Span;
      const endColumn = firstColumn + part.cut.length;
      int32.set(
        [records.get(part.parent) ?? 0, this.arcAt(firstArc), arcCount, firstColumn, endColumn, this.hubAt(hub)],
        record >> 2,
      );
      for (let column = firstColumn; column < endColumn; column++, hub++) {
        const arc = this.arcAt(this.numberOf(part.cut[column - firstColumn]));
        for (let isOutbound = 0; isOutbound < directions; isOutbound++, nextArcs += 4 * arcCount) {
          const field = hub + (isOutbound * this.fieldSizes.length) / 2;
          int32.set([arc, record, column + isOutbound * this.columns, isOutbound, nextArcs], this.hubAt(field) >> 2);
        }
      }
      for (const node of part.end - part.start > LEAF_SIZE ? [] : this.order.subarray(part.start, part.end)) {
        const at = address + HEAD + POLYGON * mesh.indexOf(this.graph.polygons[node]);
        int32.set([this.arcAt(this.firstArcs[node]), this.endArcOf(node), record], at >> 2);
      }
    }
  }
}
