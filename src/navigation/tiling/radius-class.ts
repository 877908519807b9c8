/** The default classes of each power of ten, in tenths. No body is taken for more than a third larger than it is. */
const LADDER = [10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100];
/** A radius is stored in single precision, so 0.2 comes back a little larger. */
const SINGLE_SLACK = 1 - 2e-7;
/** The ladder starts in units of one over this, so the lowest class is 1e-6. */
const FINEST_DIVISION = 1e7;

/**
 * The least of `radii`, which ascend, that the radius fits in; beyond them, the least of the default classes. A point stays a
 * point.
 */
export function roundUpRadius(radius: number, radii: readonly number[] = []): number {
  if (!(radius > 0 && radius < Infinity)) return 0;
  const least = radius * SINGLE_SLACK;
  const own = radii.find((size) => size >= least);
  if (own !== undefined) return own;
  // Whole numbers divided by an exact power of ten give just the numbers that a user would write.
  let unit = 1;
  while (least * FINEST_DIVISION > LADDER[LADDER.length - 1] * unit) unit *= 10;
  const rung = LADDER.find((tenths) => least * FINEST_DIVISION <= tenths * unit) as number;
  return (rung * unit) / FINEST_DIVISION;
}
