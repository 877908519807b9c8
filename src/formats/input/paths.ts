const ROOT = /^(?:[a-z][a-z\d+.-]+:\/\/[^/]*\/|[a-z]:\/|\/\/?)/i;

/** The path that `reference` means when the file `from` holds it: forward slashes, with `.` and `..` folded away. */
export function joinPath(from: string, reference: string): string {
  const [base, target] = [from, reference].map((path) => path.replaceAll('\\', '/'));
  const whole = ROOT.test(target) ? target : base.slice(0, base.lastIndexOf('/') + 1) + target;
  const root = ROOT.exec(whole)?.[0] ?? '';
  const parts: string[] = [];
  for (const part of whole.slice(root.length).split('/')) {
    if (part === '' || part === '.') continue;
    if (part !== '..') parts.push(part);
    else if (parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (root === '') parts.push(part);
  }
  return root + parts.join('/');
}

/** The last part of a path. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** The extension in lower case and without its dot, or `''`. */
export function extensionOf(path: string): string {
  const name = baseName(path);
  return name.includes('.') ? name.slice(name.lastIndexOf('.') + 1).toLowerCase() : '';
}

/**
 * Says that a file named in JSON is missing. A Windows path typed with single backslashes has tabs and the like in their place.
 */
export function describeMissing(path: string): string {
  if (!/[\b\f\n\r\t]/.test(path)) return `there is no file ${path}`;
  return `there is no file ${JSON.stringify(path)}: in JSON, write each backslash twice, or use forward slashes`;
}
