import * as z from 'zod';
import { scenarioSchema } from './file/schema.ts';
import { studySchema } from './study/schema.ts';

/** What is published in schema/, by file name. */
export function jsonSchemas(): Record<string, object> {
  const convert = (schema: z.ZodType): object => z.toJSONSchema(schema, { io: 'input', target: 'draft-7' });
  return { 'scenario.schema.json': convert(scenarioSchema), 'study.schema.json': convert(studySchema) };
}
