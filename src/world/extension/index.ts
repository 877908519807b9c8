export {
  type ColumnsOf,
  type ComponentSchema,
  defineComponent,
  type FieldSchema,
  getColumns,
  getPresence,
} from './components.ts';
export {
  addSystem,
  getSystemNames,
  getSystemTimings,
  removeSystem,
  replaceSystem,
  type System,
  type SystemPlace,
} from './systems.ts';
export { instantiateModule, reserveMemory } from './wasm.ts';
