import { notFound } from './input/not-found.ts';

export type Properties = Readonly<Record<string, unknown>>;

const NO = /^(?:|0|no|false|none|null)$/i;

function textOf(value: unknown): string {
  return typeof value === 'object' && value !== null ? 'object' : String(value ?? '').normalize();
}

/** Whether a property is there and says anything but no. */
export function isSet(properties: Properties, name: string): boolean {
  return Object.hasOwn(properties, name) && !NO.test(textOf(properties[name]));
}

/** Tells what has the property that the user named as `name` or `name=value`, and notices if the name is misspelt. */
export class BlockingProperty {
  readonly #name: string;
  readonly #value: string | undefined;
  readonly #namesSeen = new Set<string>();
  readonly #valuesSeen = new Set<string>();

  constructor(option: string) {
    const [name, ...value] = option.normalize().split('=');
    this.#name = name.trim();
    this.#value = value.length > 0 ? value.join('=').trim() : undefined;
  }

  matches(properties: Properties): boolean {
    const keys = Object.keys(properties);
    for (const key of keys) this.#namesSeen.add(key.normalize());
    const key = keys.find((candidate) => candidate.normalize() === this.#name);
    if (key === undefined) return false;
    const value = textOf(properties[key]);
    this.#valuesSeen.add(value);
    return this.#value === undefined ? isSet(properties, key) : value === this.#value;
  }

  /** Throws unless something that was looked at had the property, and the value if one was named. */
  checkFound(fileName: string): void {
    if (!this.#namesSeen.has(this.#name)) throw notFound(fileName, 'property', this.#name, this.#namesSeen);
    if (this.#value === undefined || this.#valuesSeen.has(this.#value)) return;
    throw notFound(fileName, `"${this.#name}" with the value`, this.#value, this.#valuesSeen);
  }
}
