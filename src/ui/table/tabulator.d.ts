// The part of Tabulator's core that the adapter uses. Its published types leave out renderers.
declare module "tabulator-tables/src/js/core/Tabulator.js" {
  interface Cell {
    getElement(containerOnly: true): HTMLElement;
  }

  interface Row {
    cells: Cell[];
    getElement(): HTMLElement;
  }

  interface Column {
    generateCell(row: Row): Cell;
  }

  export default class Tabulator {
    constructor(element: HTMLElement, options: object);
    eventBus: { subscribe(name: string, listener: () => unknown): void };
    rowManager: {
      element: HTMLElement;
      tableElement: HTMLElement;
      rows: Row[];
      addRowActual(data: object, atTop: false, nextTo: undefined, blockRedraw: true): Row;
    };
    columnManager: { columns: Column[]; _addColumn(definition: object): Column };
    on(name: string, listener: () => void): void;
    destroy(): void;
  }
}

declare module "tabulator-tables/src/js/core/rendering/Renderer.js" {
  export default class Renderer {}
}
