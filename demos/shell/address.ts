// The settings live in the address, so that a link shows what its sender saw.

export function readSetting(key: string): string | undefined {
  return new URLSearchParams(location.search).get(key) ?? undefined;
}

/** A setting that is at its default is left out, which keeps links short. */
export function writeSetting(key: string, value: string, initial: string): void {
  const url = new URL(location.href);
  if (value === initial) url.searchParams.delete(key);
  else url.searchParams.set(key, value);
  // Browsers limit how often this may be called.
  if (url.href !== location.href) history.replaceState(null, '', url);
}
