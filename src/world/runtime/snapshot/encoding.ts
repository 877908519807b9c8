// Plain data as tagged bytes, and back. docs/threads-and-snapshots.md lists the tags.
import { WayfolkError } from '../../../errors.ts';
import { Tag, TYPED_ARRAYS } from './plain-data.ts';

/** Engines disagree on the bits of NaN, so these are written for all of them. */
const QUIET_NAN = 0x7ff8_0000_0000_0000n;
const QUIET_NAN_32 = 0x7fc0_0000;
const MAX_DEPTH = 500;
const QUOTED_KEYS = 8;

/** Writes plain data as bytes, the same in every engine. */
class Encoder {
  private bytes = new Uint8Array(1024);
  private view = new DataView(this.bytes.buffer);
  private length = 0;
  /** The keys that lead to the value being written, for error messages. */
  private readonly path: unknown[] = [];
  private readonly written: Map<object, number> | undefined;

  constructor(keepsSharing: boolean) {
    this.written = keepsSharing ? new Map() : undefined;
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  value(value: unknown): void {
    if (typeof value === 'number') this.number(value);
    else if (typeof value === 'string') this.string(value);
    else if (typeof value === 'boolean') this.tag(value ? Tag.true : Tag.false);
    else if (value === undefined || value === null) this.tag(value === null ? Tag.null : Tag.undefined);
    else if (typeof value === 'object') this.objectOrRepeat(value);
    else this.refuse(`a ${typeof value}`);
  }

  private objectOrRepeat(value: object): void {
    const earlier = this.written?.get(value);
    if (earlier !== undefined) this.tagWithWord(Tag.repeat, earlier);
    else {
      this.object(value);
      this.written?.set(value, this.written.size);
    }
  }

  private object(value: object): void {
    if (Array.isArray(value)) this.list(Tag.array, value);
    else if (value instanceof Set) this.list(Tag.set, [...value]);
    else if (value instanceof Map) this.pairs(Tag.map, [...value]);
    else if (ArrayBuffer.isView(value)) this.typedArray(value);
    else if (Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null) this.pairs(Tag.object, Object.entries(value));
    else this.refuse(`an instance of ${value.constructor?.name}`);
  }

  private list(tag: number, items: readonly unknown[]): void {
    this.tagWithWord(tag, items.length);
    for (let i = 0; i < items.length; i++) this.member(i, items[i]);
  }

  private pairs(tag: number, entries: readonly (readonly [unknown, unknown])[]): void {
    this.tagWithWord(tag, entries.length);
    for (const [key, item] of entries) {
      this.member('key', key);
      this.member(key, item);
    }
  }

  private member(key: unknown, item: unknown): void {
    if (this.path.push(key) > MAX_DEPTH) this.refuse('data that contains itself or is nested too deeply');
    this.value(item);
    this.path.pop();
  }

  private number(value: number): void {
    if (Object.is(value, value | 0)) {
      this.tagWithWord(Tag.integer, value);
      return;
    }
    this.tag(Tag.double);
    const at = this.extend(8);
    if (Number.isNaN(value)) this.view.setBigUint64(at, QUIET_NAN, true);
    else this.view.setFloat64(at, value, true);
  }

  /** As UTF-16, which unlike UTF-8 can hold every JavaScript string. */
  private string(text: string): void {
    this.tagWithWord(Tag.string, text.length);
    const at = this.extend(2 * text.length);
    for (let i = 0; i < text.length; i++) this.view.setUint16(at + 2 * i, text.charCodeAt(i), true);
  }

  private typedArray(array: ArrayBufferView): void {
    const kind = TYPED_ARRAYS.findIndex((type) => array instanceof type);
    if (kind < 0) this.refuse(`a ${array.constructor.name}`);
    this.tagWithWord(Tag.typedArray + kind, array.byteLength / TYPED_ARRAYS[kind].BYTES_PER_ELEMENT);
    const at = this.extend(array.byteLength);
    this.bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), at);
    if (array instanceof Float32Array || array instanceof Float64Array) this.settleNaNs(array, at);
  }

  private settleNaNs(array: Float32Array | Float64Array, at: number): void {
    for (let i = 0; i < array.length; i++) {
      if (!Number.isNaN(array[i])) continue;
      if (array.BYTES_PER_ELEMENT === 4) this.view.setUint32(at + 4 * i, QUIET_NAN_32, true);
      else this.view.setBigUint64(at + 8 * i, QUIET_NAN, true);
    }
  }

  private tag(tag: number): void {
    const at = this.extend(1);
    this.bytes[at] = tag;
  }

  private tagWithWord(tag: number, word: number): void {
    const at = this.extend(5);
    this.bytes[at] = tag;
    this.view.setInt32(at + 1, word, true);
  }

  /** Makes room for this many more bytes, and gives where they start. It may replace `bytes` and `view`. */
  private extend(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.bytes.length) {
      const larger = new Uint8Array(4 * this.length);
      larger.set(this.bytes.subarray(0, at));
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    return at;
  }

  private refuse(what: string): never {
    const place = this.path.slice(0, QUOTED_KEYS).map(String).join('.');
    const allowed = 'numbers, strings, booleans, plain objects, arrays, typed arrays, Map and Set';
    throw new WayfolkError('unsupported', `a snapshot cannot hold ${what}, found at ${place}: it takes ${allowed}`);
  }
}

/** The bytes of plain data. An object that occurs twice is written once, and is one object again when decoded. */
export function encode(value: unknown): Uint8Array {
  const encoder = new Encoder(true);
  encoder.value(value);
  return encoder.finish();
}

/** As `encode`, but equal values give equal bytes whether or not they share objects. */
export function encodeByValue(value: unknown): Uint8Array {
  const encoder = new Encoder(false);
  encoder.value(value);
  return encoder.finish();
}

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
