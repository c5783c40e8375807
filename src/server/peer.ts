import { MeasuresError } from "../model/errors.js";

/** Named together, so that one command installs all that serving needs. */
const HTTP_PACKAGES = [
  "fastify",
  "@fastify/compress",
  "@fastify/cors",
  "@fastify/rate-limit",
  "@fastify/static",
];

class MissingPeer extends MeasuresError {}

/** Runs a step on the way to serving. If it lacks a driver, the advice also names what the next step would lack. */
export async function beforeServing<Result>(step: Promise<Result>): Promise<Result> {
  try {
    return await step;
  } catch (error) {
    if (error instanceof MissingPeer && !(await import("fastify").catch(() => null)))
      error.message += ` ${HTTP_PACKAGES.join(" ")}`;
    throw error;
  }
}

/** Loads an optional peer dependency, or says how to install it. */
export async function peer<Module>(name: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== "ERR_MODULE_NOT_FOUND" || !message.includes(`'${name}'`)) throw error;
    const wanted = HTTP_PACKAGES.includes(name) ? HTTP_PACKAGES.join(" ") : name;
    throw new MissingPeer("NOT_FOUND", `This needs the package ${name}. Run: npm install ${wanted}`, name);
  }
}
