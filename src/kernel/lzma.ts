// Unpacks the embedded kernel, which is in Igor Pavlov's LZMA format. That takes 5 kB less of a user's bundle than gzip does. The
// libraries' decoders would take most of that back, so this one reads only what the build writes: the default settings, and a
// known size.
//
// The data is a series of literal bytes and matches, which copy earlier output. Each of their bits is range coded, with an
// adaptive probability that is chosen by its context.

/** The settings and the dictionary's size, then the unpacked size. */
const SIZE_OFFSET = 5;
const HEADER_BYTES = 13;
/** Probabilities have this many bits, and move by a 32nd toward each bit that they see. */
const PRECISION = 11;
const ADAPTATION = 5;
const SIGN = 1 << 31;

/** Where each table of probabilities begins. Each has room to spare. */
const [IS_MATCH, IS_REPEAT, IS_SHORT, SLOT, DISTANCE, ALIGN] = [0, 64, 128, 256, 512, 768];
const [LENGTH, REPEAT_LENGTH, LITERAL, TABLES_END] = [1024, 1536, 2048, 8192];
/** The context of bits that are stored as they are. */
const EVEN_ODDS = 1023;

/** The state tells what the last few items were. Below this one, the last was a literal. */
const AFTER_MATCH = 7;

export function unpackLzma(packed: Uint8Array): Uint8Array<ArrayBuffer> {
  const view = new DataView(packed.buffer, packed.byteOffset);
  const output = new Uint8Array(view.getUint32(SIZE_OFFSET, true));
  const probabilities = new Uint16Array(TABLES_END).fill(1 << (PRECISION - 1));
  // The range and the code are unsigned, but are held in signed integers, which engines need not put on the heap.
  let [range, code, next] = [-1, view.getInt32(HEADER_BYTES + 1), HEADER_BYTES + 5];

  function readBit(context: number): number {
    const probability = probabilities[context];
    const bound = context === EVEN_ODDS ? range >>> 1 : Math.imul(range >>> PRECISION, probability);
    const bit = (code ^ SIGN) < (bound ^ SIGN) ? 0 : 1;
    if (bit) code = (code - bound) | 0;
    range = bit && context !== EVEN_ODDS ? (range - bound) | 0 : bound;
    probabilities[context] += bit ? 0 - (probability >> ADAPTATION) : ((1 << PRECISION) - probability) >> ADAPTATION;
    if (range >>> 24 === 0) {
      range <<= 8;
      code = (code << 8) | packed[next++];
    }
    return bit;
  }

  /** A number whose bits each have those before them as their context. */
  function readTree(table: number, bits: number, isLowBitFirst = false): number {
    let value = 0;
    for (let index = 0, node = 1; index < bits; index++) {
      const bit = readBit(table + node);
      node = 2 * node + bit;
      value |= bit << (isLowBitFirst ? index : bits - 1 - index);
    }
    return value;
  }

  /** After a match, the byte that would have continued it is more context, for as long as the bits agree with it. */
  function readLiteral(previous: number, expected: number | undefined): number {
    let node = 1;
    for (let shift = 7, agrees = expected !== undefined; shift >= 0; shift--) {
      const expectedBit = ((expected ?? 0) >> shift) & 1;
      const bit = readBit(LITERAL + 768 * (previous >> 5) + (agrees ? 256 << expectedBit : 0) + node);
      agrees &&= bit === expectedBit;
      node = 2 * node + bit;
    }
    return node - 256;
  }

  function readLength(table: number, phase: number): number {
    if (!readBit(table)) return 2 + readTree(table + 8 + 8 * phase, 3);
    return readBit(table + 1) ? 18 + readTree(table + 256, 8) : 10 + readTree(table + 40 + 8 * phase, 3);
  }

  /** A slot gives the two highest bits of the distance less one, and how many follow. */
  function readDistance(length: number): number {
    const slot = readTree(SLOT + 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot + 1;
    const bits = (slot >> 1) - 1;
    let base = (2 | (slot & 1)) << bits;
    if (slot < 14) return base + readTree(DISTANCE + base - slot, bits, true) + 1;
    for (let shift = bits - 1; shift >= 4; shift--) base += readBit(EVEN_ODDS) << shift;
    return base + readTree(ALIGN, 4, true) + 1;
  }

  /** The last four distances, the latest first. */
  const recent = [1, 1, 1, 1];
  for (let at = 0, state = 0; at < output.length; ) {
    const phase = at & 3;
    const wasLiteral = state < AFTER_MATCH;
    if (!readBit(IS_MATCH + 4 * state + phase)) {
      output[at] = readLiteral(at > 0 ? output[at - 1] : 0, wasLiteral ? undefined : output[at - recent[0]]);
      at++;
      state = Math.max(0, state - (state < 10 ? 3 : 6));
      continue;
    }
    let length = 1;
    if (readBit(IS_REPEAT + 4 * state)) {
      let age = 0;
      while (age < 3 && readBit(IS_REPEAT + 4 * state + 1 + age)) age++;
      recent.unshift(...recent.splice(age, 1));
      if (age > 0 || readBit(IS_SHORT + 4 * state + phase)) length = readLength(REPEAT_LENGTH, phase);
      state = wasLiteral ? (length === 1 ? 9 : 8) : 11;
    } else {
      length = readLength(LENGTH, phase);
      recent.pop();
      recent.unshift(readDistance(length));
      state = wasLiteral ? 7 : 10;
    }
    for (const end = at + length; at < end; at++) output[at] = output[at - recent[0]];
  }
  return output;
}
