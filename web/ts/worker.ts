// Starts the page's own WebAssembly module, which it is sent ready compiled, as a worker.

const BINDINGS = "./shiftwork-web.js";

async function start({ data }: MessageEvent<WebAssembly.Module>): Promise<void> {
  const bindings: { default(options: { module_or_path: WebAssembly.Module }): Promise<unknown> } = await import(BINDINGS);
  await bindings.default({ module_or_path: data });
}

addEventListener("message", start, { once: true });
