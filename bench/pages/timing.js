// What all contenders are timed with.

export const FRAME = 1000 / 60;
export const BOX = "display:block;width:1560px;height:800px";
export const ROW_HEIGHT = 30;
/** How many of the rows on screen are compared between contenders. */
export const COMPARED_ROWS = 10;

const frame = () => new Promise((resolve) => requestAnimationFrame(resolve));

/** A task that is queued in a frame's callback runs after that frame's style, layout and paint. */
export const painted = () => frame().then(() => scheduler.postTask(() => {}, { priority: "user-blocking" }));

export const once = (target, type, accepts = () => true) =>
  new Promise((resolve) => target.addEventListener(type, (event) => accepts(event) && resolve()));

export function box(tag = "div", parent = document.body) {
  const element = parent.appendChild(document.createElement(tag));
  element.style.cssText = BOX;
  return element;
}

/** The time that `work` takes, and the page thread's longest task meanwhile: 0 if none is over 50 ms. */
export async function timed(work) {
  // Work that starts inside a DevTools call would not be reported as a task.
  await new Promise((resolve) => setTimeout(resolve));
  const tasks = [];
  const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries()));
  observer.observe({ type: "longtask" });
  const start = performance.now();
  const result = await work();
  const time = performance.now() - start;
  await painted();
  tasks.push(...observer.takeRecords());
  observer.disconnect();
  return { time, longest: Math.max(0, ...tasks.map(({ duration }) => duration)), result };
}

export const toPaint = (work) => timed(() => Promise.resolve(work()).then(painted));

/** Moves a scroller by a step in each of 120 frames, and counts the frames that were missed. */
export async function scrollFrames(scroller, { top = 0, left = 0 }) {
  const { result: dropped, ...timing } = await timed(async () => {
    let [last, missed] = [await frame(), 0];
    for (let count = 0; count < 120; count++) {
      scroller.scrollBy(left, top);
      const now = await frame();
      missed += Math.max(0, Math.round((now - last) / FRAME) - 1);
      last = now;
    }
    return missed;
  });
  if (scroller.scrollTop + scroller.scrollLeft === 0) throw new Error("Nothing scrolled.");
  return { ...timing, dropped };
}

/** Means by "station week", in one order whatever the contender's. */
export const meansOf = (cells) =>
  cells.map(([station, week, mean]) => [`${station} ${week}`, mean]).sort(([a], [b]) => (a < b ? -1 : 1));
