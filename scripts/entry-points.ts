// The package's entry points. They are listed once, as the `paths` of tsconfig.json, which the compiler and tsx read too.
import { fileURLToPath } from 'node:url';
import tsconfig from '../tsconfig.json' with { type: 'json' };

/** The source file behind each name that users import. */
export const entryPoints: Record<string, string> = Object.fromEntries(
  Object.entries(tsconfig.compilerOptions.paths).map(([name, [file]]) => [
    name,
    fileURLToPath(new URL(`../${file}`, import.meta.url)),
  ]),
);

/** For Vite's `resolve.alias`: lets tests and demos import 'wayfolk' as users do, and get the source. */
export const sourceAliases = Object.entries(entryPoints).map(([name, file]) => ({
  find: new RegExp(`^${name}$`),
  replacement: file,
}));
