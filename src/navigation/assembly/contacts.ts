import { forEachTouchingPair } from '../../math/geometry/box-pairs.ts';
import type { GroundPoint } from '../../math/point.ts';
import { type Bounds, fractionAlong, orientation } from '../../math/ring.ts';
import { BoxIndex, boxesTouch, boxOfSegment, grown } from '../mesh/boxes.ts';
import { pointBetween, RELATIVE_TOLERANCE, thicknessOf } from '../mesh/face.ts';
import { distanceBetween } from '../mesh/ring.ts';
import { Memo } from './memo.ts';
import { type BorderEdge, type Patch } from './patch.ts';

/** A part of a border edge, between two fractions of its length. */
export interface Stretch {
  readonly border: BorderEdge;
  readonly start: number;
  readonly end: number;
}

/** Two stretches that run together in opposite directions. */
export interface Contact {
  readonly own: Stretch;
  readonly other: Stretch;
  /** The ends, in the direction of `own`. Each is a corner of one of the two edges. */
  readonly from: GroundPoint;
  readonly to: GroundPoint;
  readonly tolerance: number;
}

/** The contacts between two patches, given by their places in a list, or within one. */
export interface Seam {
  readonly own: number;
  readonly other: number;
  readonly contacts: readonly Contact[];
}

/** A step of exactly the step height is still one after rounding. */
const STEP_SLACK = 1.0001;

/** The parts of two opposed edges that lie abreast of each other, if any do. */
export function abreast(own: BorderEdge, other: BorderEdge): Omit<Contact, 'tolerance'> | undefined {
  const [start, end] = [fractionAlong(own.from, own.to, other.to), fractionAlong(own.from, own.to, other.from)];
  if (!(start < end && start < 1 && end > 0)) return undefined;
  const onOther = (fraction: number): number => (end - fraction) / (end - start);
  return {
    own: { border: own, start: Math.max(0, start), end: Math.min(1, end) },
    other: { border: other, start: end > 1 ? onOther(1) : 0, end: start < 0 ? onOther(0) : 1 },
    from: start > 0 ? other.to : own.from,
    to: end < 1 ? other.from : own.to,
  };
}

export function endsOf({ border, start, end }: Stretch): [GroundPoint, GroundPoint] {
  return [pointBetween(border.from, border.to, start), pointBetween(border.from, border.to, end)];
}

export function isWithinStep(a: GroundPoint, b: GroundPoint, stepHeight: number, tolerance: number): boolean {
  return Math.abs(a.height - b.height) <= STEP_SLACK * stepHeight + tolerance;
}

function findContact(own: BorderEdge, other: BorderEdge, rounding: number, stepHeight: number): Contact | undefined {
  const pair = own.face === other.face ? undefined : abreast(own, other);
  if (!pair) return undefined;
  const [ownLength, otherLength] = [distanceBetween(own.from, own.to), distanceBetween(other.from, other.to)];
  const tolerance = Math.max(rounding, RELATIVE_TOLERANCE * Math.max(ownLength, otherLength));
  const [[a, b], [c, d]] = [endsOf(pair.own), endsOf(pair.other)];
  const isOnOwn = (point: GroundPoint): boolean => Math.abs(orientation(own.from, own.to, point)) <= tolerance * ownLength;
  // Edges that share less than the tolerance touch at a point, unless that is most of one of them.
  const isLong = distanceBetween(a, b) > Math.min(tolerance, ownLength / 2, otherLength / 2);
  if (!isLong || !isOnOwn(c) || !isOnOwn(d)) return undefined;
  const isFlush = isWithinStep(a, d, stepHeight, tolerance) && isWithinStep(b, c, stepHeight, tolerance);
  // A face that is thinner than the tolerance could be welded flat.
  const isThick = ({ face }: BorderEdge): boolean => thicknessOf(face.corners) > tolerance / 4;
  return isFlush && isThick(own) && isThick(other) ? { ...pair, tolerance } : undefined;
}

function findContacts(own: Patch, other: Patch, stepHeight: number): Contact[] {
  const reach = Math.max(own.reach, other.reach);
  const rounding = Math.max(own.tolerance, other.tolerance);
  const near = (patch: Patch, box: Bounds): BorderEdge[] =>
    patch.border.filter(({ from, to }) => boxesTouch(boxOfSegment(from, to), box));
  const ownEdges = own === other ? own.border : near(own, grown(other.box, reach));
  const edges = own === other ? ownEdges : [...ownEdges, ...near(other, grown(own.box, reach))];
  const contacts: Contact[] = [];
  const boxes = edges.map(({ from, to }) => grown(boxOfSegment(from, to), reach / 2));
  forEachTouchingPair(boxes, (first, second) => {
    if (own !== other && (first >= ownEdges.length || second < ownEdges.length)) return;
    const contact = findContact(edges[first], edges[second], rounding, stepHeight);
    if (contact) contacts.push(contact);
  });
  return contacts;
}

/** Each pair of patches that come within `margin` of each other, once, and each patch with itself, by their places. */
export function nearPairs(patches: readonly Patch[], margin = 0): [number, number][] {
  const boxOf = (patch: Patch) => grown(patch.box, patch.reach + margin / 2);
  const index = new BoxIndex(patches, boxOf);
  return patches.flatMap((patch, own) =>
    index.placesIn(boxOf(patch)).flatMap((other): [number, number][] => (other >= own ? [[own, other]] : [])),
  );
}

/** Finds where patches meet, and remembers it for each pair. */
export class SeamFinder {
  private readonly pairs = new Memo<Patch, Memo<Patch, Contact[]>>();

  find(patches: readonly Patch[], stepHeight: number): Seam[] {
    const seams = nearPairs(patches).map(([own, other]) => {
      const withOwn = this.pairs.get(patches[own], [stepHeight], () => new Memo());
      return {
        own,
        other,
        contacts: withOwn.get(patches[other], [], () => findContacts(patches[own], patches[other], stepHeight)),
      };
    });
    return seams.filter(({ contacts }) => contacts.length > 0);
  }
}

/** For each patch, the lists of contacts in which it has the `own` side, and those in which it has the `other`. */
export function contactsByPatch(count: number, seams: readonly Seam[]): Record<'own' | 'other', (readonly Contact[])[]>[] {
  const sides = Array.from({ length: count }, (): Record<'own' | 'other', (readonly Contact[])[]> => ({ own: [], other: [] }));
  for (const { own, other, contacts } of seams) {
    sides[own].own.push(contacts);
    sides[other].other.push(contacts);
  }
  return sides;
}

/** The stretches of a patch's border that are in no contact. */
export function freeStretches(patch: Patch, { own, other }: Record<'own' | 'other', (readonly Contact[])[]>): Stretch[] {
  const taken = new Map<BorderEdge, { stretch: Stretch; tolerance: number }[]>();
  const take = (stretch: Stretch, tolerance: number): void => {
    taken.set(stretch.border, [...(taken.get(stretch.border) ?? []), { stretch, tolerance }]);
  };
  for (const contact of own.flat()) take(contact.own, contact.tolerance);
  for (const contact of other.flat()) take(contact.other, contact.tolerance);

  return patch.border.flatMap((border) => {
    const parts = taken.get(border)?.sort((a, b) => a.stretch.start - b.stretch.start);
    if (!parts) return [{ border, start: 0, end: 1 }];
    const least = Math.max(...parts.map(({ tolerance }) => tolerance)) / distanceBetween(border.from, border.to);
    const free: Stretch[] = [];
    let reached = 0;
    for (const { start, end } of [...parts.map(({ stretch }) => stretch), { start: 1, end: 1 }]) {
      if (start - reached > least) free.push({ border, start: reached, end: start });
      reached = Math.max(reached, end);
    }
    return free;
  });
}
