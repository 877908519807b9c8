/**
 * The scenario file: reading it, running it step by step, and measuring and reporting on the run. It works in Node and in the
 * browser.
 * @module wayfolk/scenario
 */

export type { ScenarioDefinition } from './file/definition.ts';
export { type ReadScenarioOptions, readScenario, type Scenario } from './file/read.ts';
export { SCENARIO_LIMITS, type ScenarioFile } from './file/schema.ts';
export type { Storey } from './file/storeys.ts';
export type { AreaResult, AreaSample } from './measure/area-gauge.ts';
export type { DensityMap, SpeedAtDensity } from './measure/density-gauge.ts';
export type { Frame } from './measure/frame.ts';
export type { LevelOfService } from './measure/level-of-service.ts';
export type { LineResult } from './measure/line-gauge.ts';
export { type Measurements, type MeasureOptions, measureFrames } from './measure/meter.ts';
export type { Spread } from './measure/statistics.ts';
export { type PedPyOptions, readPedPy } from './output/pedpy.ts';
export { renderReport } from './report/render.ts';
export type { DoorResult, QueueResult, StairResult, StoreyResult } from './run/building-log.ts';
export { setDoorOpen } from './run/doors.ts';
export { recordFrames } from './run/frames.ts';
export { type RunOptions, startRun } from './run/start.ts';
export type { Door, Run } from './run/state.ts';
export { stepRun } from './run/step.ts';
export {
  type AgentRecord,
  getAgentRecords,
  type Outcome,
  type RunSummary,
  type StuckAgent,
  summarizeRun,
} from './run/summary.ts';
