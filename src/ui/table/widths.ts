/** What a cell adds to the width of its content. */
export const CELL_PADDING = 20;

/** The narrowest and the widest that a user or a page may make a column, in pixels. */
export const MIN_COLUMN_WIDTH = 60;
const MAX_COLUMN_WIDTH = 2000;

export const boundedWidth = (width: number): number =>
  Math.max(MIN_COLUMN_WIDTH, Math.min(width, MAX_COLUMN_WIDTH));
