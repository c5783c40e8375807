import { Floor, HOUR, MINUTE, serial, SPAN, WEEK } from "./floor.js";
import { MotorLine, type Motor } from "./motors.js";
import type { Recorder } from "./recorder.js";

/** This drone always has a motor swapped, so that the smallest factory shows one. */
const SWAPPED_DRONE = 2;
/** The longest that a drone's motors take, and the longest that the whole drone takes. */
const [MOTORS_DONE, DRONE_DONE] = [8 * HOUR, 22 * HOUR];
/** The catalog has the present limit of hover drift. Older values carry this one. */
const FORMER_DRIFT_LIMIT = { usl: 35, until: 30 * WEEK };

interface FactoryOptions {
  drones: number;
  seed: number;
  causes: boolean;
  until: number;
  filesUrl: string;
}

/** Builds drones one after another, evenly over 65 weeks. */
export class Factory {
  readonly recorder: Recorder;
  private readonly floor: Floor;
  private readonly motors: MotorLine;

  constructor(private readonly options: FactoryOptions) {
    this.floor = new Floor(options.seed, options.until);
    this.recorder = this.floor.recorder;
    this.motors = new MotorLine(this.floor, options.causes);
  }

  buildDrone(index: number): void {
    const { random, recorder } = this.floor;
    const { drones } = this.options;
    const progress = (index + random.next()) / drones;
    const start = 2 * HOUR + progress * (SPAN - 2 * HOUR - MOTORS_DONE);
    const order = Math.floor(index / Math.max(5, Math.ceil(drones / 100)));
    const identifier = serial("DR", index + 1, 5);
    const work_order = `WO-${1001 + order}`;
    const drone = recorder.add("instances", "drone", {
      identifier,
      status: "WIP",
      part_number: order % 3 === 2 ? "QX-450-PRO" : "QX-450",
      work_order,
      work_order_phase: "Assembly",
      created_at: recorder.isoTime(start),
    });

    const motors = [0, 1, 2, 3].map((slot) =>
      this.fitMotor(drone.id, start + slot * 8 * MINUTE, work_order, index === SWAPPED_DRONE && slot === 0),
    );
    const capacity = this.fitBattery(drone.id, index, start);
    if (motors.some((motor) => !motor.passed)) {
      drone.status = "ON_HOLD";
      return;
    }
    if (start + DRONE_DONE > SPAN || (progress > 0.99 && random.chance(0.6))) return;

    const assembled = this.assemble(drone.id, identifier, progress, start + random.between(8, 9) * HOUR);
    drone.work_order_phase = "Test";
    if (!assembled) drone.status = "ON_HOLD";
    if (!assembled || random.chance(0.015)) return;

    const badMotors = motors.filter((motor) => motor.hasBadBearing).length;
    const endurance = 30.5 + (capacity - 5050) / 110 - 1.1 * badMotors;
    const flown = this.fly(drone.id, identifier, endurance, start + random.between(11, 18) * HOUR);
    drone.status = flown ? "COMPLETE" : "DEFECTIVE";
    if (flown) drone.work_order_phase = "Shipping";
  }

  /** A motor that rework does not mend is usually swapped; otherwise it stays, and holds its drone up. */
  private fitMotor(drone: number, time: number, order: string, faulty: boolean): Motor {
    const { random, recorder } = this.floor;
    const motor = this.motors.make(time, order, faulty);
    const link = recorder.link("drone", drone, motor.id, time);
    if (motor.passed || (!faulty && random.chance(0.3))) return motor;
    const swapped = time + 3.5 * HOUR;
    recorder.unlink(link, swapped);
    const spare = this.motors.make(swapped, order, false);
    recorder.link("drone", drone, spare.id, swapped);
    return spare;
  }

  private fitBattery(drone: number, index: number, time: number): number {
    const { random, recorder } = this.floor;
    const battery = recorder.add("instances", "battery", {
      identifier: serial("BT", index + 1, 5),
      part_number: "BAT-4S-5000",
      created_at: recorder.isoTime(time),
    });
    const capacity = random.normal(5050, 70, 0);
    const readings = { capacity, "charged-at": recorder.isoTime(time + random.between(70, 110) * MINUTE) };
    const station = random.pick(["CH-1", "CH-2"]);
    const passed = this.floor.run(
      "charge-test",
      { unit: battery.id, time: time + 2 * HOUR, station, readings },
      5400,
    );
    battery.status = passed ? "COMPLETE" : "DEFECTIVE";
    recorder.link("drone", drone, battery.id, time + 3 * HOUR);
    return capacity;
  }

  private file(name: string): Record<string, string> {
    return { value: name, href: this.options.filesUrl + name, file_id: name, bucket_name: "demo" };
  }

  private assemble(unit: number, identifier: string, progress: number, time: number): boolean {
    const { random } = this.floor;
    const attempt = (delay: number): boolean => {
      const readings = {
        weight: random.normal(900, 7, 1),
        firmware: `2.${8 + Math.floor(progress * 4)}.0`,
        "props-torqued": random.chance(0.99),
        "visual-check": random.chance(0.98),
        photo: this.file(`${identifier}-photo.svg`),
      };
      const station = random.pick(["AS-1", "AS-2", "AS-3"]);
      return this.floor.run("final-assembly", { unit, time: time + delay, station, readings }, 1500);
    };
    return attempt(0) || attempt(HOUR);
  }

  private fly(unit: number, identifier: string, endurance: number, time: number): boolean {
    const { random } = this.floor;
    const attempt = (delay: number): boolean => {
      const readings = {
        "flight-time": random.normal(endurance, 1.3, 1),
        "hover-drift": {
          value: Math.abs(random.normal(17, 5.5, 1)),
          ...(time < FORMER_DRIFT_LIMIT.until && { usl: FORMER_DRIFT_LIMIT.usl }),
        },
        "flight-log": this.file(`${identifier}-log.csv`),
        "flight-report": {
          value: `Report ${identifier}`,
          href: `${this.options.filesUrl}${identifier}-report.txt`,
        },
      };
      const station = random.pick(["CAGE-1", "CAGE-2"]);
      return this.floor.run("flight-test", { unit, time: time + delay, station, readings }, 2100);
    };
    return attempt(0) || (random.chance(0.7) && attempt(3 * HOUR));
  }
}
