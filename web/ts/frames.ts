// Frames travel from where they were to where they are: out of the context at a capture, and back
// into it at a resumption. A frame is known by its pane and its text.

interface Place {
  holder: string;
  box: DOMRect;
}

let before = new Map<string, Place[]>();

function* frames(): Generator<[identity: string, Place, HTMLElement]> {
  for (const frame of document.querySelectorAll<HTMLElement>(".pane [data-holder] .entry[data-source]")) {
    const pane = frame.closest(".pane")?.getAttribute("data-side");
    const holder = frame.closest("[data-holder]")?.getAttribute("data-holder") ?? "";
    const identity = `${pane} ${frame.querySelector(".code")?.textContent}`;
    yield [identity, { holder, box: frame.getBoundingClientRect() }, frame];
  }
}

/** Call before a step that moves frames is drawn. */
export function noteFrames(): void {
  before = new Map();
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  for (const [identity, place] of frames()) before.set(identity, [...(before.get(identity) ?? []), place]);
}

/** Call after it is drawn. */
export function moveFrames(): void {
  if (before.size === 0) return;
  const arrivals = [...frames()].filter(([identity, { holder }]) => {
    const places = before.get(identity) ?? [];
    const stayed = places.findIndex((place) => place.holder === holder);
    if (stayed >= 0) places.push({ ...places.splice(stayed, 1)[0], holder: "" });
    return stayed < 0 && places.length > 0;
  });
  for (const [identity, { box }, frame] of arrivals) {
    const from = before.get(identity)?.[0].box;
    if (from) fly(frame, from, box);
  }
  before = new Map();
}

/** A copy flies, since the frame itself would be clipped by the pane that it scrolls in. */
function fly(frame: HTMLElement, from: DOMRect, to: DOMRect): void {
  const copy = frame.cloneNode(true) as HTMLElement;
  copy.classList.add("flying");
  copy.inert = true;
  Object.assign(copy.style, { left: `${to.left}px`, top: `${to.top}px`, width: `${to.width}px` });
  document.body.append(copy);
  const timing = { duration: 450, easing: "ease-in-out" };
  const start = `translate(${from.left - to.left}px, ${from.top - to.top}px)`;
  frame.animate({ opacity: [0, 0] }, timing);
  copy.animate({ transform: [start, "none"] }, timing).onfinish = () => copy.remove();
}
