import { demoCatalog } from "./catalog.js";
import { Random } from "./random.js";
import { isoTime, Recorder, WORKING_WEEK, type Run } from "./recorder.js";

const WEEKS = 65;
const [MINUTE, HOUR] = [60, 3600];
const LOTS = 48;
/** Several lots are open at once, so that a lot's effect can be told from the calendar's. */
const OPEN_LOTS = 3;
const BAD_LOT = 20;
const DRIFT_WEEKS = { from: 44, to: 56 };
const SPIN_ATTEMPTS = 3;
/** This drone always has a motor swapped, so that the smallest factory shows one. */
const SWAPPED_DRONE = 2;

const SPIN_STATIONS = ["ST-1", "ST-2", "ST-3", "ST-4"];
const OPERATORS = Array.from({ length: 12 }, (_, index) => serial("OP", index + 1, 2));

function serial(prefix: string, number: number, digits: number): string {
  return `${prefix}-${String(number).padStart(digits, "0")}`;
}

/** What is wrong in the factory, for tests of whatever should find it. */
export const PLANTED_CAUSES = { lot: serial("LOT", BAD_LOT + 1, 3), station: "ST-3" };

interface Motor {
  id: number;
  hasBadBearing: boolean;
  passed: boolean;
}

/** Builds drones one after another, evenly over 65 weeks. */
export class Factory {
  readonly recorder = new Recorder(demoCatalog());
  private readonly random: Random;
  private readonly lots: number[];
  private motors = 0;

  constructor(
    private readonly drones: number,
    seed: number,
    private readonly causes: boolean,
    private readonly filesUrl: string,
  ) {
    this.random = new Random(seed);
    this.lots = Array.from({ length: LOTS }, (_, index) => this.receiveLot(index));
  }

  buildDrone(index: number): void {
    const { random, recorder } = this;
    const progress = (index + random.next()) / this.drones;
    const start = (progress * (WEEKS - 0.5) + 0.1) * WORKING_WEEK;
    const order = Math.floor(index / Math.max(5, Math.ceil(this.drones / 100)));
    const identifier = serial("DR", index + 1, 5);
    const work_order = `WO-${1001 + order}`;
    const drone = recorder.add("instances", "drone", {
      identifier,
      status: "WIP",
      part_number: order % 3 === 2 ? "QX-450-PRO" : "QX-450",
      work_order,
      work_order_phase: "Assembly",
      created_at: isoTime(start),
    });

    const motors = [0, 1, 2, 3].map((slot) => {
      const time = start + slot * 8 * MINUTE;
      return this.fitMotor(drone.id, progress, time, work_order, index === SWAPPED_DRONE && slot === 0);
    });
    const capacity = this.fitBattery(drone.id, index, start);
    if (motors.some((motor) => !motor.passed)) {
      drone.status = "ON_HOLD";
      return;
    }
    if (progress > 0.99 && random.chance(0.6)) return;

    const assembled = this.assemble(drone.id, identifier, progress, start + random.between(7, 9) * HOUR);
    drone.work_order_phase = "Test";
    if (!assembled) drone.status = "ON_HOLD";
    if (!assembled || random.chance(0.015)) return;

    const badMotors = motors.filter((motor) => motor.hasBadBearing).length;
    const endurance = 30.5 + (capacity - 5050) / 110 - 1.1 * badMotors;
    const flown = this.fly(drone.id, identifier, endurance, start + random.between(11, 18) * HOUR);
    drone.status = flown ? "COMPLETE" : "DEFECTIVE";
    if (flown) drone.work_order_phase = "Shipping";
  }

  private run(
    process: string,
    run: Pick<Run, "unit" | "time" | "station" | "readings">,
    usualSeconds: number,
  ): boolean {
    const operator = this.random.pick(OPERATORS);
    const cycleTime = this.random.normal(usualSeconds, usualSeconds / 12, 1);
    return this.recorder.run(process, { ...run, operator, cycleTime });
  }

  private receiveLot(index: number): number {
    const time = (Math.max(0, index - OPEN_LOTS) / LOTS) * WEEKS * WORKING_WEEK + index * MINUTE;
    const { id } = this.recorder.add("instances", "bearing", {
      identifier: serial("LOT", index + 1, 3),
      status: "COMPLETE",
      part_number: "BRG-684",
      created_at: isoTime(time),
    });
    const readings = {
      "radial-play": this.random.normal(8.5, 1, 1),
      supplier: this.random.pick(["SUP-A", "SUP-B", "SUP-C"]),
    };
    this.run("incoming-inspection", { unit: id, time: time + HOUR, station: "IQC-1", readings }, 600);
    return id;
  }

  /** A motor that fails every attempt is usually swapped; otherwise it stays, and holds its drone up. */
  private fitMotor(drone: number, progress: number, time: number, order: string, faulty: boolean): Motor {
    const motor = this.makeMotor(progress, time, order, faulty);
    if (motor.passed || (!faulty && this.random.chance(0.3))) {
      this.recorder.link("drone", drone, motor.id, time);
      return motor;
    }
    const swapped = time + 3 * HOUR;
    this.recorder.link("drone", drone, motor.id, time, swapped);
    const spare = this.makeMotor(progress, swapped, order, false);
    this.recorder.link("drone", drone, spare.id, swapped);
    return spare;
  }

  private makeMotor(progress: number, time: number, work_order: string, faulty: boolean): Motor {
    const { random, recorder } = this;
    const motor = recorder.add("instances", "motor", {
      identifier: serial("MT", ++this.motors, 6),
      status: "WIP",
      part_number: "MTR-2212",
      work_order,
      created_at: isoTime(time),
    });
    const lot = Math.floor(progress * (LOTS - OPEN_LOTS) + random.next() * OPEN_LOTS);
    // A motor's two bearings come from two lots when a bin runs out between them.
    const lots = random.chance(0.04) && lot + 1 < LOTS ? [lot, lot + 1] : [lot];
    for (const used of lots) recorder.link("motor", motor.id, this.lots[used], time);
    const hasBadBearing = this.causes && lots.includes(BAD_LOT);
    if (!faulty && random.chance(0.01)) return { id: motor.id, hasBadBearing, passed: true };

    const rpm = faulty ? 8900 : random.normal(hasBadBearing ? 9680 : 10_000, 175, 0);
    const vibration = random.normal(hasBadBearing ? 2.55 : 1.7, 0.33, 2);
    let passed = false;
    for (let attempt = 0; attempt < SPIN_ATTEMPTS && !passed; attempt++) {
      const station = random.pick(SPIN_STATIONS);
      const readings = {
        "max-rpm": random.normal(rpm + this.drift(station, progress), 130, 0),
        vibration: Math.abs(random.normal(vibration, 0.22, 2)),
        "current-draw": random.chance(0.005) ? undefined : random.normal(12 + (10_000 - rpm) / 1200, 0.2, 2),
      };
      const tested = time + (attempt * 50 + random.between(5, 30)) * MINUTE;
      passed = this.run("spin-test", { unit: motor.id, time: tested, station, readings }, 95);
    }
    motor.status = passed ? "COMPLETE" : "DEFECTIVE";
    return { id: motor.id, hasBadBearing, passed };
  }

  /** One tachometer reads ever higher until it is calibrated. */
  private drift(station: string, progress: number): number {
    const share = (progress * WEEKS - DRIFT_WEEKS.from) / (DRIFT_WEEKS.to - DRIFT_WEEKS.from);
    return this.causes && station === PLANTED_CAUSES.station && share > 0 && share < 1 ? 380 * share : 0;
  }

  private fitBattery(drone: number, index: number, time: number): number {
    const { random, recorder } = this;
    const battery = recorder.add("instances", "battery", {
      identifier: serial("BT", index + 1, 5),
      part_number: "BAT-4S-5000",
      created_at: isoTime(time),
    });
    const capacity = random.normal(5050, 70, 0);
    const readings = { capacity, "charged-at": isoTime(time + random.between(70, 110) * MINUTE) };
    const station = random.pick(["CH-1", "CH-2"]);
    const passed = this.run(
      "charge-test",
      { unit: battery.id, time: time + 2 * HOUR, station, readings },
      5400,
    );
    battery.status = passed ? "COMPLETE" : "DEFECTIVE";
    recorder.link("drone", drone, battery.id, time + 3 * HOUR);
    return capacity;
  }

  private file(name: string): Record<string, string> {
    return { value: name, href: this.filesUrl + name, file_id: name, bucket_name: "demo" };
  }

  private assemble(unit: number, identifier: string, progress: number, time: number): boolean {
    const { random } = this;
    const attempt = (delay: number): boolean => {
      const readings = {
        weight: random.normal(900, 7, 1),
        firmware: `2.${8 + Math.floor(progress * 4)}.0`,
        "props-torqued": random.chance(0.99),
        "visual-check": random.chance(0.98),
        photo: this.file(`${identifier}-photo.svg`),
      };
      const station = random.pick(["AS-1", "AS-2", "AS-3"]);
      return this.run("final-assembly", { unit, time: time + delay, station, readings }, 1500);
    };
    return attempt(0) || attempt(HOUR);
  }

  private fly(unit: number, identifier: string, endurance: number, time: number): boolean {
    const { random } = this;
    const attempt = (delay: number): boolean => {
      const readings = {
        "flight-time": random.normal(endurance, 1.3, 1),
        "hover-drift": Math.abs(random.normal(17, 5.5, 1)),
        "flight-log": this.file(`${identifier}-log.csv`),
        "flight-report": { value: `Report ${identifier}`, href: `${this.filesUrl}${identifier}-report.txt` },
      };
      const station = random.pick(["CAGE-1", "CAGE-2"]);
      return this.run("flight-test", { unit, time: time + delay, station, readings }, 2100);
    };
    return attempt(0) || (random.chance(0.7) && attempt(3 * HOUR));
  }
}
