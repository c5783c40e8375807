// The part of Tabulator's core that the adapter uses. Its published types leave out renderers.
declare module "tabulator-tables/src/js/core/Tabulator.js" {
  interface Row {
    cells: { getElement(containerOnly: true): HTMLElement }[];
    getElement(): HTMLElement;
    generateCells(): void;
  }

  export default class Tabulator {
    constructor(element: HTMLElement, options: object);
    eventBus: { subscribe(name: string, listener: () => unknown): void };
    rowManager: {
      element: HTMLElement;
      tableElement: HTMLElement;
      getDisplayRows(): Row[];
      setData(rows: object[]): void;
      destroy(): void;
    };
    columnManager: { setColumns(columns: object[]): void };
    on(name: string, listener: () => void): void;
    destroy(): void;
  }
}

declare module "tabulator-tables/src/js/core/rendering/Renderer.js" {
  export default class Renderer {}
}
