// The core counts bytes of UTF-8, and the editor counts UTF-16 code units.

function bytesOf(unit: number): number {
  if (unit < 0x80) return 1;
  // Each half of a surrogate pair stands for two of its four bytes.
  return unit < 0x800 || (unit >= 0xd800 && unit < 0xe000) ? 2 : 3;
}

export class Offsets {
  /** The byte offset of each code unit, and of the end. */
  private readonly bytes: Uint32Array;

  constructor(text: string) {
    this.bytes = new Uint32Array(text.length + 1);
    for (let at = 0; at < text.length; at++) {
      this.bytes[at + 1] = this.bytes[at] + bytesOf(text.charCodeAt(at));
    }
  }

  toBytes(position: number): number {
    return this.bytes[position];
  }

  toPosition(offset: number): number {
    let [low, high] = [0, this.bytes.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.bytes[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
