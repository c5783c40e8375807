import { MeasuresError } from "../model/errors.js";

/** Named together, so that one command installs all that serving needs. */
const HTTP_PACKAGES = [
  "fastify",
  "@fastify/compress",
  "@fastify/cors",
  "@fastify/rate-limit",
  "@fastify/static",
];

/** Loads an optional peer dependency, or says how to install it. */
export async function peer<Module>(name: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== "ERR_MODULE_NOT_FOUND" || !message.includes(`'${name}'`)) throw error;
    const wanted = HTTP_PACKAGES.includes(name) ? HTTP_PACKAGES.join(" ") : name;
    throw new MeasuresError("NOT_FOUND", `This needs the package ${name}. Run: npm install ${wanted}`, name);
  }
}
