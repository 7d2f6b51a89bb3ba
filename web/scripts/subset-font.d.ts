declare module "subset-font" {
  export default function subsetFont(
    font: Uint8Array,
    characters: string,
    options: { targetFormat: "woff2"; noLayoutClosure: boolean },
  ): Promise<Uint8Array>;
}
