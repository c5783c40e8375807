import { HOUR, MINUTE, serial, SPAN, WEEK, type Floor } from "./floor.js";

const LOTS = 48;
/** Several lots are open at once, so that a lot's effect can be told from the calendar's. */
const OPEN_LOTS = 3;
const BAD_LOT = 20;
const DRIFT = { from: 44 * WEEK, to: 56 * WEEK, rpm: 380 };
const SPIN_STATIONS = ["ST-1", "ST-2", "ST-3", "ST-4"];
/** The chances that the benches' power supply starts to sag, and that it still does for the next motor. */
const SAG = { starts: 0.001, lasts: 0.8 };
/** What a SCPI instrument reports for a reading beyond its range. */
const OVERLOAD = 9.9e37;

/** What is wrong in the factory, for tests of whatever should find it. */
export const PLANTED_CAUSES = { lot: serial("LOT", BAD_LOT + 1, 3), station: "ST-3" };

export interface Motor {
  id: number;
  hasBadBearing: boolean;
  passed: boolean;
}

/** A motor's true values, which a spin test reads with some error. */
interface Condition {
  rpm: number;
  vibration: number;
  current: number;
}

/** Makes motors, tests them, and reworks those that fail twice. */
export class MotorLine {
  private readonly lots: number[];
  /** The rework bench has a lot of its own, which therefore is only ever in motors that failed. */
  private readonly spares: number;
  private made = 0;
  private isSagging = false;

  constructor(
    private readonly floor: Floor,
    private readonly causes: boolean,
  ) {
    this.lots = Array.from({ length: LOTS }, (_, index) =>
      this.receiveLot(
        serial("LOT", index + 1, 3),
        (Math.max(0, index - OPEN_LOTS) / LOTS) * SPAN + index * MINUTE,
      ),
    );
    this.spares = this.receiveLot("LOT-SPARES", 0);
  }

  /** A `faulty` motor fails whatever is done to it. */
  make(time: number, work_order: string, faulty: boolean): Motor {
    const { random, recorder } = this.floor;
    const motor = recorder.add("instances", "motor", {
      identifier: serial("MT", ++this.made, 6),
      status: "WIP",
      part_number: "MTR-2212",
      work_order,
      created_at: recorder.isoTime(time),
    });
    const { id } = motor;
    const lot = Math.floor((time / SPAN) * (LOTS - OPEN_LOTS) + random.next() * OPEN_LOTS);
    // A motor's two bearings come from two lots when a bin runs out between them.
    const lots = random.chance(0.04) && lot + 1 < LOTS ? [lot, lot + 1] : [lot];
    const bearings = lots.map((used) => recorder.link("motor", id, this.lots[used], time));
    let hasBadBearing = this.causes && lots.includes(BAD_LOT);
    if (!faulty && random.chance(0.01)) return { id, hasBadBearing, passed: true };

    const condition = this.condition(hasBadBearing, faulty);
    this.isSagging = random.chance(this.isSagging ? SAG.lasts : SAG.starts);
    let passed =
      this.spin(id, time, condition, this.isSagging) || this.spin(id, time + 50 * MINUTE, condition);
    if (!passed) {
      const reworked = time + 2 * HOUR;
      const swapsBearings = random.chance(0.7);
      const readings = { repair: swapsBearings ? "Bearings replaced" : "Rotor balanced" };
      this.floor.run("motor-rework", { unit: id, time: reworked, station: "RW-1", readings }, 900);
      // As in many plants, the rework order overwrites the order that the motor was built under.
      motor.work_order = `RW-${2001 + Math.floor(time / (13 * WEEK))}`;
      if (swapsBearings) {
        for (const link of bearings) recorder.unlink(link, reworked);
        recorder.link("motor", id, this.spares, reworked);
        hasBadBearing = false;
      }
      const mended = swapsBearings
        ? this.condition(false, faulty)
        : { ...condition, vibration: 0.8 * condition.vibration };
      passed = this.spin(id, reworked + 30 * MINUTE, mended);
    }
    motor.status = passed ? "COMPLETE" : "DEFECTIVE";
    return { id, hasBadBearing, passed };
  }

  private receiveLot(identifier: string, time: number): number {
    const { random, recorder } = this.floor;
    const { id } = recorder.add("instances", "bearing", {
      identifier,
      status: "COMPLETE",
      part_number: "BRG-684",
      created_at: recorder.isoTime(time),
    });
    const readings = {
      "radial-play": random.normal(8.5, 1, 1),
      supplier: random.pick(["SUP-A", "SUP-B", "SUP-C"]),
    };
    this.floor.run("incoming-inspection", { unit: id, time: time + HOUR, station: "IQC-1", readings }, 600);
    return id;
  }

  /** Vibration is lognormal, with a long upper tail. */
  private condition(hasBadBearing: boolean, faulty: boolean): Condition {
    const { random } = this.floor;
    return {
      rpm: faulty ? 8900 : random.normal(hasBadBearing ? 9680 : 10_000, 175, 0),
      vibration: (hasBadBearing ? 2.5 : 1.25) * Math.exp(random.normal(0, 0.3, 4)),
      current: hasBadBearing ? 12.25 : 12,
    };
  }

  /** A sagging supply raises the current, so those failures come in runs that no recorded field explains. */
  private spin(
    unit: number,
    earliest: number,
    { rpm, vibration, current }: Condition,
    isSagging = false,
  ): boolean {
    const { random } = this.floor;
    const station = random.pick(SPIN_STATIONS);
    const time = earliest + random.between(5, 30) * MINUTE;
    const drawn = random.normal(isSagging ? current + 1.4 : current, 0.25, 2);
    const readings = {
      "max-rpm": random.normal(rpm + this.drift(station, time), 130, 0),
      vibration: random.normal(vibration, 0.1 * vibration, 2),
      "current-draw": random.chance(0.005) ? undefined : random.chance(0.0005) ? OVERLOAD : drawn,
    };
    return this.floor.run("spin-test", { unit, time, station, readings }, 95);
  }

  /** One tachometer reads ever higher until it is calibrated. */
  private drift(station: string, time: number): number {
    const share = (time - DRIFT.from) / (DRIFT.to - DRIFT.from);
    const isDrifting = this.causes && station === PLANTED_CAUSES.station && share > 0 && share < 1;
    return isDrifting ? DRIFT.rpm * share : 0;
  }
}
