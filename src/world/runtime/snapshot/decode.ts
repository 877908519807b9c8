import { Tag, TYPED_ARRAYS } from './plain-data.ts';

/** Reads what encode.ts writes. On bytes that it cannot have written, this throws a RangeError. */
class Decoder {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private at = 0;
  /** Every object so far, in the order that they ended. */
  private readonly objects: object[] = [];

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  value(): unknown {
    const tag = this.bytes[this.take(1)];
    if (tag <= Tag.true) return [undefined, null, false, true][tag];
    if (tag === Tag.integer) return this.view.getInt32(this.take(4), true);
    if (tag === Tag.double) return this.view.getFloat64(this.take(8), true);
    const count = this.view.getUint32(this.take(4), true);
    if (tag === Tag.string) return this.string(count);
    if (tag === Tag.repeat) return this.objects[count];
    const object = this.object(tag, count);
    this.objects.push(object);
    return object;
  }

  private object(tag: number, count: number): object {
    if (tag === Tag.array) return this.list(count);
    if (tag === Tag.set) return new Set(this.list(count));
    if (tag === Tag.map) return new Map(this.pairs(count));
    if (tag === Tag.object) return Object.fromEntries(this.pairs(count));
    const type = TYPED_ARRAYS[tag - Tag.typedArray];
    if (!type) throw new RangeError(`${tag} is not a tag`);
    const start = this.take(count * type.BYTES_PER_ELEMENT);
    const array = new type(count);
    new Uint8Array(array.buffer).set(this.bytes.subarray(start, this.at));
    return array;
  }

  private list(count: number): unknown[] {
    const items: unknown[] = [];
    while (items.length < count) items.push(this.value());
    return items;
  }

  private pairs(count: number): [unknown, unknown][] {
    const entries: [unknown, unknown][] = [];
    while (entries.length < count) entries.push([this.value(), this.value()]);
    return entries;
  }

  private string(length: number): string {
    let text = '';
    for (let at = this.take(2 * length); at < this.at; at += 2) text += String.fromCharCode(this.view.getUint16(at, true));
    return text;
  }

  /** Moves past this many bytes, and gives where they start. */
  private take(count: number): number {
    if (count > this.bytes.length - this.at) throw new RangeError('a value runs past the end');
    this.at += count;
    return this.at - count;
  }
}

/** The plain data that the bytes stand for. It shares no memory with them. */
export function decode(bytes: Uint8Array): unknown {
  return new Decoder(bytes).value();
}
