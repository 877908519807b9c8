export function nextSignal(_start: i32, end: i32): i32 {
  return end;
}
