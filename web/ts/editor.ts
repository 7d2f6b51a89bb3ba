// CodeMirror, behind the few calls that the page needs. All offsets here are bytes of UTF-8.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, gutterLineClass, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { type Highlight, breakpointLines, highlights, pointing, setHighlights } from "./highlights";
import { Offsets } from "./offsets";
import { tokens } from "./tokens";
import { wrapping } from "./wrapping";

export const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.controlKeyword, class: "control-keyword" },
  { tag: tags.literal, class: "literal" },
  { tag: tags.comment, class: "comment" },
]);

/** Scrolls the editor alone: CodeMirror's own way would scroll a narrow page back up to it. */
export function reveal(view: EditorView, position: number): void {
  const { top } = view.lineBlockAt(position);
  const scroller = view.scrollDOM;
  if (top < scroller.scrollTop || top > scroller.scrollTop + scroller.clientHeight - 48) {
    scroller.scrollTop = top - scroller.clientHeight / 3;
  }
}

export class Editor {
  /** Told where the pointer or the cursor is, and `null` when the pointer leaves. */
  onPoint: (offset: number | null) => void = () => undefined;
  private readonly view: EditorView;
  private readonly language = new Compartment();
  private readonly extensions: Extension;
  private notation = "scheme";
  private offsets = new Offsets("");
  private marked: Highlight[] = [];
  private pointed: Highlight[] = [];

  constructor(parent: Element, edited: (text: string) => void, toggled: (offset: number) => void) {
    const toggleAt = (position: number): boolean => {
      toggled(this.offsets.toBytes(position));
      return true;
    };
    const click = (view: EditorView, { from }: { from: number }): boolean =>
      toggleAt(from + Math.max(0, view.state.doc.lineAt(from).text.search(/\S/)));
    const leave = (view: EditorView): boolean => {
      view.contentDOM.blur();
      return true;
    };
    this.extensions = [
      lineNumbers({ domEventHandlers: { click } }),
      gutterLineClass.compute([highlights], breakpointLines),
      history(),
      bracketMatching(),
      syntaxHighlighting(colours),
      highlights,
      placeholder("Paste a program here."),
      wrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
      keymap.of([
        { key: "F9", run: (view) => toggleAt(view.state.selection.main.from) },
        { key: "Escape", run: leave },
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      pointing((position) => this.onPoint(position === null ? null : this.offsets.toBytes(position))),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged) return;
        const text = state.doc.toString();
        this.offsets = new Offsets(text);
        edited(text);
      }),
    ];
    this.view = new EditorView({ parent, state: this.stateFor("") });
  }

  private stateFor(doc: string): EditorState {
    const language = this.language.of(StreamLanguage.define(tokens(this.notation)));
    return EditorState.create({ doc, extensions: [this.extensions, language] });
  }

  /** Another program altogether: undoing does not lead back to the last one. */
  replace(text: string): void {
    this.offsets = new Offsets(text);
    this.view.setState(this.stateFor(text));
  }

  /** Adds a form to the end, as if the user had typed it. */
  append(form: string): void {
    const gap = this.notation === "infix" ? "\n;; " : "\n";
    this.view.dispatch({ changes: { from: this.view.state.doc.length, insert: gap + form } });
  }

  setNotation(notation: string): void {
    if (notation === this.notation) return;
    this.notation = notation;
    this.view.dispatch({ effects: this.language.reconfigure(StreamLanguage.define(tokens(notation))) });
  }

  cursor(): number {
    return this.offsets.toBytes(this.view.state.selection.main.from);
  }

  /** Takes `Highlight`s as JSON, and brings the first into view unless the user is typing. */
  mark(json: string): void {
    const before = this.marked[0]?.from;
    this.marked = (JSON.parse(json) as Highlight[]).map((highlight) => this.placed(highlight));
    this.show();
    const from = this.marked[0]?.from;
    if (from !== undefined && from !== before && !this.view.hasFocus) reveal(this.view, from);
  }

  /** Lights up the source of what the pointer is over; an empty range puts it out. */
  point(from: number, to: number, kind = "pointed"): void {
    if (from === to && this.pointed.length === 0) return;
    this.pointed = from < to ? [this.placed({ from, to, kind })] : [];
    this.show();
  }

  select(offset: number): void {
    this.view.dispatch({ selection: { anchor: this.offsets.toPosition(offset) }, scrollIntoView: true });
    this.view.focus();
  }

  private placed(highlight: Highlight): Highlight {
    const [from, to] = [highlight.from, highlight.to].map((offset) => this.offsets.toPosition(offset));
    return { ...highlight, from, to };
  }

  private show(): void {
    this.view.dispatch({ effects: setHighlights.of([...this.marked, ...this.pointed]) });
  }
}
