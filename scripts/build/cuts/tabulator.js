/**
 * src/ui/table takes a scroller from Tabulator and asks it for blank rows and cells. It gives it no data, no
 * column definitions and no modules, and shows neither its header nor its footer.
 *
 * @type {import("../trim.js").Cuts}
 */
export const tabulatorCuts = {
  library: "tabulator-tables",
  version: "6.7.1",
  adapterSays: [
    "renderVertical: Renderer",
    "renderHorizontal: Renderer",
    "headerVisible: false",
    'textDirection: "ltr"',
    "addRowActual({}, false, undefined, true)",
    "_addColumn({})",
    "getElement(true)",
  ],
  adapterLacks: "data height layout placeholder rowHeader footerElement columnDefaults registerModule",

  kept: {
    Tabulator: "initializeElement initializeCoreSystems _create _buildElement destroy on",
    ModuleBinder: "",
    CoreFeature: "dispatch chain",
    ExternalEventBus: "subscribe _dispatch _notifySubscriptionChange",
    InternalEventBus: "subscribe subscribed _dispatch _chain _confirm _notifySubscriptionChange",
    Renderer: "",
    RowManager: "createHolderElement createTableElement initialize addRowActual destroy",
    Row: "create createElement createRowTemplate generateElement getElement setData wipe detachModules deleteCells deleteCell",
    ColumnManager: "_addColumn",
    Column: "generateCell deleteCell",
    Cell: "build generateElement getElement delete",
  },

  bodies: {
    "Tabulator.initializeCoreSystems": `this.options = options;
      this.columnManager = new ColumnManager(this);
      this.rowManager = new RowManager(this);
      this.externalEvents = new ExternalEventBus(this, options, false);
      this.eventBus = new InternalEventBus(false);`,
    "Tabulator._create": `this._buildElement();
      this.rowManager.initialize();
      this.externalEvents.dispatch("tableBuilt");`,
    "Tabulator._buildElement": 'this.element.classList.add("tabulator", "tabulator-ltr");',
    "RowManager.initialize": "this.element.appendChild(this.tableElement);",
    "RowManager.addRowActual": "this.rows.push(new Row(data, this));",
    "ColumnManager._addColumn": `const column = new Column(definition, this);
      this.columns.push(column);
      return column;`,
    "Column.constructor": "super(parent.table); this.cells = [];",
    "ColumnManager.constructor": "super(table); this.columns = [];",
    "RowManager.constructor": `super(table);
      this.element = this.createHolderElement();
      this.tableElement = this.createTableElement();
      this.rows = [];`,
    "RowManager.destroy": "for (const row of this.rows.splice(0)) row.wipe();",
    "Cell.build": "this.generateElement();",
  },

  texts: {
    "class Tabulator extends ModuleBinder{": "class Tabulator {",
    "super();\n\n\t\tTabulator.initializeModuleBinder(modules);": "",
    "static defaultOptions = defaultOptions;": "",
    "static defaultOptionList = defaultOptions;": "",
    "new ComponentFunctionBinder(this)": "null",
    "new DeprecationAdvisor(this)": "null",
    "new DependencyRegistry(this)": "null",
    'new OptionsList(this, "table constructor")': "null",
    'new OptionsList(this.table, "column definition", defaultColumnOptions)': "null",
    "this.constructor.registry.register(this);": "",
    "this.constructor.registry.deregister(this);": "",
  },
};
