import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { readFlatFiles } from "../../src/source/flat/read-files.js";
import { flat, inspectFlat } from "../support/flat.js";
import { UTC } from "../support/plant.js";
import { sheetRows, workbook } from "../support/workbook.js";

const auto = { fields: "auto" };
const limits = (table, id) => {
  const { lsl, usl, unit } = table.plant.fields.get(id).dataset;
  return [lsl, usl, unit];
};
const said = (table) => table.messages.join("\n");

/** Enough rows that the later ones take the reader's quick path. */
const manyRows = (count, start = 0) =>
  Array.from({ length: count }, (_, row) => `P${start + row},2.${row % 10},7`).join("\n");

describe("rows of limits, units and nominals", () => {
  const HEADINGS = "Serial,Gap,Load";
  const ROWS = "P1,2.1,7\nP2,2.9,8";
  const LAYOUTS = {
    "under the headings": `${HEADINGS}\nUSL,2.5,9\nLSL,1.5,\nUnit,mm,N\n${ROWS}`,
    "above the headings": `Units,mm,N\nLo Limit,1.5,N/A\nHi Limit,2.5,9\n${HEADINGS}\n${ROWS}`,
    "above an empty line": `Spec Max,2.5,9\nSpec Min,1.5,-inf\nUnit,mm,N\n\n${HEADINGS}\n${ROWS}`,
    "at the foot": `${HEADINGS}\n,mm,N\n${ROWS}\n\nUpper limit,2.5,9\nLower limit,1.5,`,
    "as Max and Min": `${HEADINGS}\nMax,2.5,9\nMin,1.5,-\nUnit,mm,N\n${ROWS}`,
    "among other rows about the tests": `${HEADINGS}\nTest no. -->,10,20\nUpper Limit -->,2.5,9\nLower Limit -->,1.5,NA\nUnit -->,mm,N\n${ROWS}`,
    "with the serial numbers last": "Gap,Load,Serial\n2.5,9,USL\n1.5,,LSL\nmm,N,Unit\n2.1,7,P1\n2.9,8,P2",
    "after a word for the group":
      "Lot,Serial,Gap,Load\nLimits,Upper,2.5,9\n,Lower,1.5,\n,Unit,mm,N\nL1,P1,2.1,7\nL1,P2,2.9,8",
    "between the tests' names and the other headings":
      "Test name,Gap,Load\nHighL,2.5,9\nLowL,1.5,\nUnits,mm,N\nSerial,,\nP1,2.1,7\nP2,2.9,8",
    "in German": "Serial;Gap;Load\nOGW;2,5;9\nUntere Grenze;1,5;\nEinheit;mm;N\nP1;2,1;7\nP2;2,9;8",
    "in French": `${HEADINGS}\nLimite supérieure,2.5,9\nLimite inférieure,1.5,\nUnité,mm,N\n${ROWS}`,
    "in Chinese": `${HEADINGS}\n上限,2.5,9\n下限,1.5,\n单位,mm,N\n${ROWS}`,
    "as a nominal and tolerances": `${HEADINGS}\nNominal,2.2,8\n+Tol,0.3,1\n-Tol,0.7,\nUnit,mm,N\n${ROWS}`,
    "with an overload code for none": `${HEADINGS}\nUSL,2.5,9\nLSL,1.5,-9.9E37\nUnit,mm,N\n${ROWS}`,
  };
  for (const [name, text] of Object.entries(LAYOUTS))
    it(`reads them ${name}`, () => {
      const table = flat(text);
      assert.deepEqual(table.values("Serial"), ["P1", "P2"]);
      assert.deepEqual(limits(table, "Gap"), [1.5, 2.5, "mm"]);
      assert.deepEqual(limits(table, "Load"), [undefined, 9, "N"]);
      assert.deepEqual(table.verdicts("Gap"), [1, 0]);
      assert.deepEqual(table.values("record.result"), [1, 0]);
      assert.match(said(table), /limits were taken from.*layout="plain"/);
    });

  it("reads them in a workbook", async () => {
    const rows = sheetRows([
      ["Serial", "Gap"],
      ["USL", 2.5],
      ["P1", 2.1],
      ["P2", 2.9],
      ["Mean", 2.5],
    ]);
    const table = inspectFlat(await readFlatFiles(workbook({ A: rows }), {}, UTC));
    assert.deepEqual(table.verdicts("Gap"), [1, 0]);
  });

  it("lets columns overrule them, and layout turn them off", () => {
    const text = LAYOUTS["under the headings"];
    assert.deepEqual(limits(flat(text, { columns: { Gap: { usl: 3 } } }), "Gap"), [1.5, 3, "mm"]);
    assert.equal(flat(text, { layout: "plain" }).rowCount, 5);
    assert.throws(() => flat(text, { layout: "plane" }), /Did you mean "plain"/);
  });

  it("judges each block by its own limits", () => {
    const table = flat(`${HEADINGS}\nUSL,2.5,9\n${ROWS}\n${HEADINGS}\nUSL,3,9\nP3,2.9,7`);
    assert.deepEqual(table.verdicts("Gap"), [1, 0, 1]);
  });

  it("reads a measure with limits as numbers, however many of its cells are words", () => {
    const table = flat(`${HEADINGS}\nUSL,2.5,9\nP1,open,7\nP2,open,7\nP3,2.9,7`);
    assert.deepEqual([table.values("Gap"), table.verdicts("Gap")[2]], [[null, null, 2.9], 0]);
  });

  it("names a limit that it cannot use", () => {
    assert.match(said(flat(`${HEADINGS}\nUSL,2.5,tbd\n${ROWS}`)), /"Load": the limit "tbd" is not a number/);
    assert.match(said(flat(`${HEADINGS}\nUSL,1,9\nLSL,2,1\n${ROWS}`)), /"Gap" has its lower limit, 2, above/);
  });

  it("keeps rows whose first cell only looks like a label", () => {
    for (const text of [
      "Level,Volts\nLow,1\nHigh,2\nMedium,3",
      "Corner,Volts\nNominal,5\nMin,4\nMax,6\nNominal,5\nMin,4\nMax,6",
      "Test,Value\nMin,1\nMax,2\nR1,3",
      "Unit,Station,Volts\nA,Left,1\nB,Right,2",
      "Operator,Parts\nAnn,4\nMax,5\nLeo,6\nMin,7",
    ]) {
      const table = flat(text);
      assert.deepEqual([table.rowCount, table.messages], [text.split("\n").length - 1, []], text);
    }
  });

  it("gives names and limits to the values of id-and-value pairs, and each value to its own unit", () => {
    const table = flat(
      `2002 Merkmalbezeichnung;Hub;;Spiel;;
      2111 Obere Spezifikationsgrenze;8,5;;0,3;;
      Messwerte;14 Teileidentnummer;1 Messwert;14 Teileidentnummer;1 Messwert;
      ;71;8,1;71;0,2;
      ;72;8,7;73;0,1;`,
      auto,
    );
    assert.deepEqual(table.cells("Hub"), { 71: [8.1], 72: [8.7], 73: [null] });
    assert.deepEqual(table.cells("Spiel"), { 71: [0.2], 72: [null], 73: [0.1] });
    assert.deepEqual(table.verdicts("Hub"), [1, 0, -1]);
  });
});

describe("rows under labels that we do not know", () => {
  it("names them where they stand out among serial numbers", () => {
    const text = `Part,Gap,Load\nYläraja,2.5,9\n${manyRows(300)}\nKeskiarvo,2.4,7`;
    assert.match(said(flat(text)), /read as units: "Yläraja", "Keskiarvo"/);
    assert.deepEqual(flat(text, { layout: "plain" }).messages, []);
    assert.match(said(flat(`Serial,Gap,Load\n,2.5,9\n,1.5,5\n${manyRows(3)}`)), /Line 2 has no name/);
  });

  it("says nothing of a column of names", () => {
    for (const text of ["Rig,Gap\nLeft,1\nFCT-2,2\nRight,3", "Test,Value\nR1,1\nR2,2\nR3,2\nIdle,3"])
      assert.deepEqual(flat(text).messages, [], text);
  });

  it("does not take one for the headings", () => {
    const table = flat(`Yläraja,2.5,9\nAlaraja,1.5,5\nSerial,Gap,Load\n${manyRows(2)}`);
    assert.deepEqual(table.values("Gap"), [2, 2.1]);
    assert.match(said(table), /headings were taken from line 3/);
  });

  it("leaves out control limits", () => {
    assert.equal(flat(`Serial,Gap,Load\nUSL,3,9\nUCL,2.5,8\nLCL,1.5,6\n${manyRows(2)}`).rowCount, 2);
  });
});

describe("a report without fields", () => {
  const REPORTS = {
    "a serial number in its title": ["SN: U1\nTest,Value\nGap,2\nSN: U2\nTest,Value\nGap,3"],
    tolerances: ["SN,Feature,Actual,Nominal,+Tol,-Tol\nU1,Gap,2,2,1,1\nU2,Gap,3,2,1,1"],
    "a key at two levels": [
      JSON.stringify([1, 2].map((at) => ({ id: `U${at}`, tests: [{ id: 1, name: "Gap", value: at + 1 }] }))),
      { rowsPath: "tests" },
    ],
  };
  for (const [name, [text, options]] of Object.entries(REPORTS))
    it(`brings its roles where it has ${name}`, () => {
      const table = flat(text, options);
      assert.deepEqual(table.cells("Gap"), { U1: [2], U2: [3] });
      assert.match(said(table), /read as a test report.*fields="\{\}"/);
      assert.deepEqual(flat(text, { ...options, fields: {} }).fields, {});
    });

  it("is not seen in a plain table, or under a gauge's serial number", () => {
    for (const text of [
      "SN,Test,Value,Low,High\nU1,Gap,2,1,3\nU1,Load,7,5,9",
      "SN: G7\nGap,Load\n2,7\n3,8",
    ]) {
      const table = flat(text);
      assert.deepEqual([table.fields, table.messages], [{}, []], text);
    }
  });
});

describe("summary rows", () => {
  it("leaves them out at the end, between lots and under the headings", () => {
    const summary = "Mean,2.4,7\nMin,2.0,7\nMax,2.9,7\nStd Dev,0.3,0\nCpk,1.2,#DIV/0!";
    const text = `Part,Gap,Load\n${summary}\n${manyRows(200)}\n${summary}\n${manyRows(200, 200)}\n\n${summary}\nEND`;
    const table = flat(text);
    assert.equal(table.rowCount, 400);
    assert.deepEqual(limits(table, "Gap"), [undefined, undefined, undefined]);
    assert.match(said(table), /left out: "Mean", "Min", "Max", "Std Dev", "Cpk".*layout="plain"/);
  });

  it("leaves out a row under an unknown word among them, and numbers under a lone label", () => {
    assert.equal(flat("Part,Gap\n1,2.1\n2,2.3\nAvg.,2.2\n+3 Sigma,2.6\nOut of tol,0").rowCount, 2);
    assert.deepEqual(flat("Gap,Load\n2.1,7\n2.3,9\n\nMean,\n2.2,8").values("Load"), [7, 9]);
    assert.equal(flat("Serial,Gap\nP1,2.1\nMean,2.1\nP2,2.3\nGOLDEN,2.2").rowCount, 3);
  });

  it("finds them among serial numbers that do not stand first", () => {
    const rows = Array.from({ length: 200 }, (_, row) => `2.${row % 10},7,P${row}`).join("\n");
    const table = flat(`Gap,Load,Serial\n${rows}\n2.1,7,Keskiarvo\n2.45,7,Mean\n2.8,9,USL`);
    assert.deepEqual([table.rowCount, limits(table, "Gap")[1]], [201, 2.8]);
    assert.match(said(table), /left out: "Mean"[^]*read as units: "Keskiarvo"/);
  });

  it("keeps a unit that has no values", () => {
    assert.equal(flat(`Part,Gap,Load\n${manyRows(200)}\nP900\n${manyRows(5, 300)}\nP901`).rowCount, 207);
  });
});

describe("title blocks", () => {
  const BLOCKS = {
    "colons over tabs": (sn, volts) =>
      `== Run ${sn.slice(1)} ==\nSerial No.: ${sn}\nLot: L7\n\nTest\tValue\tHigh\nVcc\t${volts}\t5.2\nIq\t3\t9\n`,
    "cells of the table": (sn, volts) =>
      `Serial No.,${sn}\nLot,L7\n\nTest,Value,High\nVcc,${volts},5.2\nIq,3,9\n\n`,
    "commas over semicolons": (sn, volts) =>
      `Serial No.,${sn}\nLot,L7\nRig,A\nShift,B\nSite,C\n\nTest;Value;High\nVcc;${volts};5.2\nIq;3;9\n\n`,
    "equals signs over spaces": (sn, volts) =>
      `Serial No. = ${sn}\nLot = L7\nTest  Value  High\nVcc   ${volts}   5.2\nIq    3     9\n`,
    "one line": (sn, volts) => `Serial No.: ${sn}, Lot: L7\nTest,Value,High\nVcc,${volts},5.2\nIq,3,9\n`,
    "keys over values": (sn, volts) =>
      `Serial No.,Station,Lot\n${sn},ICT,L7\n\nTest,Value,High\nVcc,${volts},5.2\nIq,3,9\n\n`,
  };
  for (const [name, block] of Object.entries(BLOCKS))
    for (const count of [2, 60])
      it(`reads ${count} blocks of ${name}`, () => {
        const serials = Array.from({ length: count }, (_, unit) => `U${unit}`);
        const table = flat(serials.map((sn, unit) => block(sn, unit % 2 ? 5.5 : 5.1)).join(""), auto);
        assert.deepEqual(
          table.cells("Vcc"),
          Object.fromEntries(serials.map((sn, unit) => [sn, [unit % 2 ? 5.5 : 5.1]])),
        );
        assert.deepEqual(
          table.values("record.result"),
          serials.map((_, unit) => 1 - (unit % 2)),
        );
        assert.deepEqual(new Set(table.values("Lot")), new Set(["L7"]));
        assert.equal(table.rowCount, count * 2);
      });

  it("follows a title that changes under one line of headings", () => {
    const table = flat(`Lot: A\nPart,Gap,Load\n${manyRows(150)}\nLot: B\n${manyRows(2, 150)}`);
    assert.deepEqual(table.values("Lot"), [...Array(150).fill("A"), "B", "B"]);
  });

  it("does not hand a serial number down to a block that has none", () => {
    const table = flat("Serial: U1\nTest,Value\nVcc,5\nSerial:\nTest,Value\nVcc,6", { fields: {} });
    assert.deepEqual(table.values("Serial"), ["U1", null]);
  });

  it("takes a verdict above or under the table for the unit's, and not for each value's", () => {
    const table = (sn) => `Test,Value,Status\nVcc,5,PASS\nIq,${sn},PASS\n`;
    for (const text of [
      `Serial: U1\nResult: FAIL\n${table(1)}Serial: U2\nResult: PASS\n${table(2)}`,
      `Serial: U1\n${table(1)}Result: FAIL\nSerial: U2\n${table(2)}Result: PASS\n`,
    ]) {
      const read = flat(text, auto);
      assert.deepEqual(
        [read.values("record.result"), read.verdicts("Vcc")],
        [
          [0, 1],
          [1, 1],
        ],
      );
    }
  });

  it("joins blocks whose headings differ by heading", () => {
    const table = flat("Serial,Gap,Load\nP1,2,7\n\nSerial,Load,Gap,Heat\nP2,8,3,40");
    assert.deepEqual(["Gap", "Load", "Heat"].map(table.values), [
      [2, 3],
      [7, 8],
      [null, 40],
    ]);
  });
});

describe("a column for each unit", () => {
  const REPORT = `Feature,Nominal,+Tol,-Tol,H1,H2,H3,Mean,Cpk
    Left hole
    Diameter,6,0.1,0.2,6.05,5.79,6.1,5.98,1.1
    Right hole
    Diameter,8,0.1,0.1,8,8,8.2,8.07,0.9
    Runout,0,0.3,,0.1,0.2,0.3,0.2,2`;

  it("is found where tolerances stand beside the names", () => {
    const table = flat(REPORT);
    assert.deepEqual(table.cells("Left hole Diameter"), { H1: [6.05], H2: [5.79], H3: [6.1] });
    assert.deepEqual(limits(table, "Left hole Diameter"), [5.8, 6.1, undefined]);
    assert.deepEqual(limits(table, "Runout"), [undefined, 0.3, undefined]);
    assert.deepEqual(table.values("record.result"), [1, 0, 0]);
    assert.match(said(table), /left out: "Mean", "Cpk".*units-in="rows"/);
  });

  it("tells what UT means from the tolerance beside it", () => {
    for (const text of [
      "Merkmal,Nennmaß,OT,UT,A,B\nGap,2,0.2,-0.1,2,2",
      "Feature,Nominal,UT,LT,A,B\nGap,2,0.2,-0.1,2,2",
    ])
      assert.deepEqual(limits(flat(text), "Gap"), [1.9, 2.2, undefined]);
  });

  it("is read or not as units-in says", () => {
    assert.equal(flat(REPORT, { unitsIn: "rows" }).rowCount, 5);
    const table = flat("Test,Ann,Bob\nGap,1.5,2.5\nColour,red,blue", { unitsIn: "columns" });
    assert.deepEqual(table.cells("Colour"), { Ann: ["red"], Bob: ["blue"] });
    assert.equal(flat("Serial,LSL,USL,Gap1,Gap2\nP1,1,3,2,2").rowCount, 1);
  });
});

describe("nominals with tolerances", () => {
  const fields = {
    identifier: "sn",
    dataset: "id",
    value: "x",
    nominal: "n",
    upper_tolerance: "up",
    lower_tolerance: "lo",
  };

  it("adds them without rounding noise, and takes a lower tolerance's size for an offset down", () => {
    const table = flat("sn,id,x,n,up,lo\nA,a,0.3,0.1,0.2,-0.05\nA,b,9.9,10,0.1,0.1\nA,c,5,5,0.04,0.02", {
      fields,
    });
    assert.deepEqual(
      ["a", "b", "c"].map((id) => limits(table, id).slice(0, 2)),
      [
        [0.05, 0.3],
        [9.9, 10.1],
        [5.02, 5.04],
      ],
    );
    assert.deepEqual(["a", "b", "c"].flatMap(table.verdicts), [1, 1, 0]);
    assert.match(said(table), /two positive tolerances/);
  });

  it("needs the nominal", () => {
    assert.throws(
      () => flat("a\n1", { fields: { ...fields, nominal: undefined } }),
      /needs a column for "nominal"/,
    );
  });
});

describe("values that mislead", () => {
  it("blanks and fails an overload code", () => {
    const table = flat("Ohms\n+4.70E+02\n-9.90000000E+37\n9.91e37\n480");
    assert.deepEqual(
      [table.values("Ohms"), table.verdicts("Ohms")],
      [
        [470, null, null, 480],
        [-1, 0, 0, -1],
      ],
    );
    assert.match(said(table), /2 values are an instrument's code/);
  });

  it("reads ctime dates", () => {
    const times = flat("When,v\nTue Feb  4 07:05:09 2025,1\nWed Dec 31 23:59:59 UTC 2025,2").values("When");
    assert.deepEqual(times, ["2025-02-04T07:05:09.000Z", "2025-12-31T23:59:59.000Z"]);
  });

  it("says that 1 was read as a pass, unless the heading or columns settles it", () => {
    const read = (heading, columns?) =>
      flat(`${heading},v\n0,1\n1,1\n1,2`, { fields: { result: heading }, columns });
    assert.match(said(read("Defect")), /1 was read as a pass, so 1 of 3 fail.*\{"Defect":\{"fail":\[1\]\}\}/);
    assert.deepEqual(read("is_pass").messages, []);
    const turned = read("Defect", { Defect: { fail: [1] } });
    assert.deepEqual([turned.values("record.result"), turned.messages], [[1, 0, 0], []]);
  });

  it("puts a cell that lost its percent format on the scale of the others", async () => {
    const rows = `${sheetRows([["Yield"]])}<row><c s="1"><v>0.7</v></c></row><row><c><v>0.65</v></c></row>`;
    const table = inspectFlat(await readFlatFiles(workbook({ A: rows }, { formats: [9] }), {}, UTC));
    assert.deepEqual(table.values("Yield"), [70, 65]);
    assert.match(said(table), /percentages beside plain numbers such as "0.65"/);
    assert.deepEqual(flat("Scrap\n0.5%\n0.7\n0.6%").values("Scrap"), [0.5, 0.7, 0.6]);
  });

  it("shows the result of a very wide table among its first hundred columns", () => {
    const headings = [...Array.from({ length: 300 }, (_, at) => `s${at}`), "Pass/Fail"];
    const { catalog, keyCount } = flat(`${headings}\n${headings.map((_, at) => at / 2)}`);
    assert.deepEqual(
      [catalog.default_keys.length, catalog.default_keys.at(-1), keyCount],
      [100, "Pass/Fail", 301],
    );
  });
});

describe('fields="auto"', () => {
  it("gives roles by heading, where the cells bear them out", () => {
    const text = `Seriennummer;Datum;Uhrzeit;Prüfplatz;Ergebnis;Status;SNR
      0071;14.03.2025;08:00:00;P1;i.O.;fertig;41,5`;
    assert.deepEqual(flat(text, auto).fields, {
      identifier: "Seriennummer",
      timestamp: ["Datum", "Uhrzeit"],
      station: "Prüfplatz",
      result: "Ergebnis",
    });
    assert.deepEqual(flat(text).fields, {});
    assert.deepEqual(flat("SNR,Time,Result\n41.5,0.25,3.3\n40.1,0.5,3.4", auto).fields, {});
  });

  it("leaves a role out where it would refuse the table", () => {
    const table = flat("SN,Date,Result\nA,01/02/2025,1\nB,03/02/2025,-1", auto);
    assert.deepEqual(table.fields, { identifier: "SN" });
    assert.match(said(table), /date-order/);
  });
});
