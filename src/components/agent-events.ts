/** What agents report, and each event's fields beside `entity`. */
export interface AgentEvents {
  /** The agent came within `targetDesiredDistance` of its target. */
  targetReached: object;
}
