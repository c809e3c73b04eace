// Evaluates VO from Node.js, with `vo serve` as a child process: node client.mjs [VO]

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

const server = spawn(process.argv[2] ?? "vo", ["serve"], { stdio: ["pipe", "pipe", "inherit"] });
const responses = createInterface({ input: server.stdout })[Symbol.asyncIterator]();

/**
 * The result of `source` for `context`. Responses come in order, so calls may overlap.
 * `JSON.parse` rounds numbers to doubles: have the program give `toFixed` text to keep every digit.
 *
 * @param {string} source
 * @param {unknown} context
 * @returns {Promise<unknown>}
 */
async function evaluate(source, context) {
  server.stdin.write(`${JSON.stringify({ id: 0, source, context, limits: { steps: 1e6 } })}\n`);
  const line = await responses.next();
  if (line.done) throw new Error("the server has ended");
  const response = JSON.parse(line.value);
  delete response.id;
  if (!("value" in response)) throw new Error(JSON.stringify(response));
  return response.value;
}

console.log(await evaluate("price * qty", { price: 0.1, qty: 3 }));
for (const source of ["VO.throw('out of stock')", "fn spin(n) = spin(n + 1); spin(0)"]) {
  await evaluate(source, {}).catch((/** @type {Error} */ error) => console.log(error.message));
}
server.stdin.end();
