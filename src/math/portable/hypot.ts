/** Squares of numbers between these bounds neither overflow nor lose digits. */
const SMALLEST_SAFE = 1e-150;
const LARGEST_SAFE = 1e150;

/** The length of a vector of two or three components, the same in every engine. */
export function hypot(x: number, y: number, z = 0): number {
  const length = Math.sqrt(x * x + y * y + z * z);
  return length > SMALLEST_SAFE && length < LARGEST_SAFE ? length : rescaledHypot(x, y, z);
}

function rescaledHypot(x: number, y: number, z: number): number {
  const largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  const a = x / largest;
  const b = y / largest;
  const c = z / largest;
  return largest * Math.sqrt(a * a + b * b + c * c);
}
