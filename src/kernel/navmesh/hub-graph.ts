// The graph that hub labels are made for: a mesh's polygons as nodes, and the stretches of its portals and its links as arcs.
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { NO_WAY_COST, RECORD_BYTES } from '../assembly/protocol.ts';
import type { Graph } from './dissection.ts';
import type { QueryFilter } from './filters.ts';
import { type Costs, NONE } from './records.ts';

/** The most stretches that a portal is divided into. */
const MAX_STRETCHES = 32;

/** As the kernel's `Arc`. */
export interface Arc {
  readonly x: number;
  readonly y: number;
  readonly spanX: number;
  readonly spanY: number;
  readonly price: number;
  readonly rate: number;
  readonly edge: number;
  readonly link: number;
  readonly endsLeg: boolean;
  /** The nodes that it leaves and leads to. */
  readonly from: number;
  readonly to: number;
}

export interface HubGraph extends Graph {
  readonly polygons: readonly number[];
  /** In the order of the nodes that they leave. */
  readonly arcs: readonly Arc[];
  readonly hasOneWayLinks: boolean;
}

/**
 * Half of what is paid on going in, and half on going out. Any route then pays what it would have, but for a sum that depends
 * only on its ends, and the way back costs the same.
 */
function enterCostBetween(a: Costs, b: Costs): number {
  return a.owner === b.owner ? 0 : (a.enterCost + b.enterCost) / 2;
}

/** Adds both arcs of each stretch of a portal. Walking along a stretch costs at most `maxCost`. */
function addPortal(filter: QueryFilter, edge: number, from: number, to: number, maxCost: number, pairs: Arc[]): void {
  const { mesh } = filter;
  const twin = mesh.twinOf(edge);
  const [here, beyond] = filter.isUniform ? [] : [mesh.costsOf(mesh.polygonOf(edge)), mesh.costsOf(mesh.polygonOf(twin))];
  const [rateHere, rateBeyond] = here && beyond ? [filter.rateOf(here), filter.rateOf(beyond)] : [1, 1];
  const price = here && beyond ? enterCostBetween(here, beyond) : 0;
  const endsLeg = price > 0 || rateHere !== rateBeyond;
  const [start, end] = [mesh.startOf(edge), mesh.startOf(twin)];
  const count = Math.min(MAX_STRETCHES, Math.floor((mesh.lengthOf(edge) * Math.min(rateHere, rateBeyond)) / maxCost || 0) + 1);
  const [dx, dy] = [end.x - start.x, end.y - start.y];
  const add = (first: number, last: number): void => {
    const [spanX, spanY] = [(last - first) * dx, (last - first) * dy];
    const [x, y, backX, backY] = [start.x + first * dx, start.y + first * dy, end.x - (1 - last) * dx, end.y - (1 - last) * dy];
    pairs.push(
      { x, y, spanX, spanY, price, rate: rateBeyond, edge, link: NONE, endsLeg, from, to },
      {
        x: backX,
        y: backY,
        spanX: -spanX,
        spanY: -spanY,
        price,
        rate: rateHere,
        edge: twin,
        link: NONE,
        endsLeg,
        from: to,
        to: from,
      },
    );
  };
  for (let index = 0; index < count; index++) add(index / count, (index + 1) / count);
  // A way crosses a cost boundary in the middle of a stretch. One that only brushes a corner of dear ground needs a stretch
  // there.
  if (rateHere !== rateBeyond) for (const share of [0, 1]) add(share, share);
}

/** Adds both arcs of each link that can be used. That against a one-way link has no price that could be paid. */
function addLinks(filter: QueryFilter, nodeOf: (polygon: number) => number, pairs: Arc[]): void {
  const { mesh } = filter;
  for (const link of mesh.links.landed.filter((landed) => filter.allows(landed))) {
    const ends = mesh.links.endsOf(link.owner).map((places) => places.find(({ polygon }) => filter.accepts(polygon)));
    const [start, end] = ends;
    if (!start || !end) continue;
    const [entered, left] = [mesh.costsOf(start.polygon), mesh.costsOf(end.polygon)];
    const price = link.enterCost + filter.rateOf(link) * distanceInSpace(start, end) + enterCostBetween(entered, left);
    const arc = ({ x, y, polygon }: typeof start, far: typeof start, cost: number): Arc => {
      const [rate, from, to] = [filter.rateOf(mesh.costsOf(far.polygon)), nodeOf(polygon), nodeOf(far.polygon)];
      return { x, y, spanX: 0, spanY: 0, price: cost, rate, edge: NONE, link: far.address, endsLeg: true, from, to };
    };
    pairs.push(arc(start, end, price), arc(end, start, link.bidirectional ? price : NO_WAY_COST));
  }
}

/** The median of some polygons' rates. On ground of one cost, costs are counted as lengths. */
function usualRate(filter: QueryFilter, polygons: readonly number[]): number {
  if (filter.isUniform) return 1;
  return Float64Array.from(polygons, (polygon) => filter.rateOf(filter.mesh.costsOf(polygon))).sort()[polygons.length >> 1];
}

/**
 * Portals that are wider than `spacing`, or less on dear ground, count as several. Nothing about the graph's order follows from
 * addresses.
 */
export function hubGraphOf(filter: QueryFilter, spacing: number): HubGraph {
  const { mesh } = filter;
  const polygons = mesh.polygons().filter((polygon) => filter.accepts(polygon));
  const nodes = new Int32Array(mesh.indexLimit).fill(-1);
  const nodeOf = (polygon: number): number => (polygon === NONE ? -1 : nodes[mesh.indexOf(polygon)]);
  for (const [node, polygon] of polygons.entries()) nodes[mesh.indexOf(polygon)] = node;
  const maxCost = spacing * usualRate(filter, polygons);
  const pairs: Arc[] = [];
  polygons.forEach((polygon, node) => {
    for (let edge = polygon + RECORD_BYTES; edge < mesh.endEdgeOf(polygon); edge += RECORD_BYTES) {
      const beyond = nodeOf(mesh.neighborOf(edge));
      if (beyond > node) addPortal(filter, edge, node, beyond, maxCost, pairs);
    }
  });
  addLinks(filter, nodeOf, pairs);

  // A counting sort by the node that each arc leaves.
  const firstArc = new Int32Array(polygons.length + 1);
  for (const { from } of pairs) firstArc[from + 1]++;
  for (let node = 0; node < polygons.length; node++) firstArc[node + 1] += firstArc[node];
  const next = firstArc.slice();
  const numbers = pairs.map(({ from }) => next[from]++);
  const [arcs, target, twin] = [[...pairs], new Int32Array(pairs.length), new Int32Array(pairs.length)];
  numbers.forEach((number, index) => {
    arcs[number] = pairs[index];
    target[number] = pairs[index].to;
    twin[number] = numbers[index ^ 1];
  });
  const places = polygons.map((polygon) => {
    const { minX, minY, maxX, maxY, bottom, top } = mesh.entryOf(polygon);
    return { x: (minX + maxX) / 2, y: (minY + maxY) / 2, height: (bottom + top) / 2 };
  });
  return { polygons, places, arcs, firstArc, target, twin, hasOneWayLinks: pairs.some(({ price }) => price === NO_WAY_COST) };
}
