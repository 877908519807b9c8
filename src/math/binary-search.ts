/** Where the value belongs in a sorted list: before any equal items, or after them if `before` is false. */
export function bsearch<Item extends number | string>(list: ArrayLike<Item>, value: Item, before = true): number {
  return bsearchCustom(list, value, isLess, before);
}

/** {@link bsearch} in a list sorted by `comesBefore`, which says whether its first argument belongs before its second. */
export function bsearchCustom<Item>(
  list: ArrayLike<Item>,
  value: Item,
  comesBefore: (a: Item, b: Item) => boolean,
  before = true,
): number {
  let low = 0;
  let high = list.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (before ? comesBefore(list[middle], value) : !comesBefore(value, list[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

function isLess(a: number | string, b: number | string): boolean {
  return a < b;
}
