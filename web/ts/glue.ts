// What the Rust side of the page calls. It is a global and not an import, because the same Rust
// module also runs in a worker, which has no use for an editor.
import * as browser from "./browser";
import { Editor } from "./editor";
import * as frames from "./frames";
import { showResult } from "./results";

Object.assign(globalThis, { glue: { ...browser, ...frames, Editor, showResult } });
