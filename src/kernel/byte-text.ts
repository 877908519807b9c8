// How the kernel is embedded in JavaScript. Each byte is one of the 88 characters from # to z, after { for 88 more or | for 176 more.
// Equal bytes then give equal text, so it gzips nearly as well as the binary: hexadecimal takes a tenth more, and base64 a third.

const FIRST_DIGIT = 35;
const DIGITS = 88;

export function bytesOfText(text: string): Uint8Array<ArrayBuffer> {
  const bytes: number[] = [];
  let base = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - FIRST_DIGIT;
    if (digit < DIGITS) bytes.push(base + digit);
    base = digit < DIGITS ? 0 : (digit - DIGITS + 1) * DIGITS;
  }
  return Uint8Array.from(bytes);
}
