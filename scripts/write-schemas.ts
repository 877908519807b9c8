// Writes the JSON Schemas in schema/ from the schemas that validate the files.
import { mkdirSync, writeFileSync } from 'node:fs';
import { jsonSchemas } from '../src/scenario/json-schemas.ts';

const folder = new URL('../schema/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, schema] of Object.entries(jsonSchemas())) {
  writeFileSync(new URL(name, folder), `${JSON.stringify(schema, null, 2)}\n`);
}
