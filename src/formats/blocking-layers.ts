import { notFound } from './input/not-found.ts';

function fold(name: string): string {
  return name.normalize().trim().toLowerCase();
}

/** Tells the layers that the user named, in any case and however their accents are composed, and notices a misspelt name. */
export class BlockingLayers {
  readonly #given: readonly string[];
  readonly #wanted: ReadonlySet<string>;
  readonly #namesSeen = new Set<string>();

  constructor(option: readonly string[] = []) {
    this.#given = option;
    this.#wanted = new Set(option.map(fold));
  }

  /** Whether a layer that goes by these names blocks. */
  matches(...names: string[]): boolean {
    for (const name of names) this.#namesSeen.add(name);
    return names.some((name) => this.#wanted.has(fold(name)));
  }

  /** Throws unless each name that the user gave was among those looked at. */
  checkFound(fileName: string): void {
    const known = new Set([...this.#namesSeen].map(fold));
    const missing = this.#given.find((name) => !known.has(fold(name)));
    if (missing !== undefined) throw notFound(fileName, 'layer', missing, this.#namesSeen);
  }
}
