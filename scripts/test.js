// `npm test`: the Node tests and the element tests side by side, since the element tests can use only one core.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";

async function hasPassed(child) {
  const [code] = await once(child, "close");
  return code === 0;
}

const node = spawn(process.execPath, ["scripts/test-node.js"], { stdio: "inherit" });
const elements = spawn(process.execPath, ["node_modules/@web/test-runner/dist/bin.js", "--static-logging"], {
  stdio: ["ignore", "pipe", "inherit"],
});

// The elements' report is held back, so that the two do not mix.
const [nodePassed, elementsPassed, elementsReport] = await Promise.all([
  hasPassed(node),
  hasPassed(elements),
  text(elements.stdout),
]);
const verdict = (passed) => (passed ? "passed" : "FAILED");
console.log(elementsReport);
console.log(`The Node tests ${verdict(nodePassed)}. The element tests ${verdict(elementsPassed)}.`);
process.exitCode = nodePassed && elementsPassed ? 0 : 1;
