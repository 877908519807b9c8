export { getNeighbors, setNeighbors } from './neighbors.ts';
export { addSpeedArea, type SpeedAreaOptions, type SpeedAreaSettings, updateSpeedArea } from './speed-areas.ts';
