// Answers requests of the line protocol with json-logic-js. Beside each answer it says which of the differences that
// the specification of JSONLogic-js lists the evaluation met, and what arithmetic it did.

import console from "node:console";
import process from "node:process";
import { createInterface } from "node:readline";

import jsonLogic from "json-logic-js";

/** @type {Set<string>} */
const met = new Set();
/** @type {[string, number[], number][]} */
const sums = [];
/** The arrays and objects of the data. @type {Set<unknown>} */
const dataParts = new Set();
/** The results so far of the arguments of each rule under way. @type {any[][]} */
const frames = [];

/** @param {unknown} value */
const isObject = (value) => typeof value === "object" && value !== null;

/** @param {string} name @param {any[]} operands @param {unknown} result */
function observe(name, operands, result) {
  const [first, second] = operands;
  if (/^[=!]==?$/.test(name) && isObject(first) && first === second) met.add("identity");
  if (name === "in" && isObject(first) && Array.isArray(second) && result) met.add("identity");
  if (name === "/" && Object.is(Number(second), -0)) met.add("negative zero");
  if (typeof result === "function") met.add("inherited names");
  if (typeof result === "string" && /\p{Surrogate}/u.test(result)) met.add("half characters");
  if (name === "cat" && /[0-9.]{17}/.test(String(result))) met.add("rounding");
  if (/^[-+*/%]$/.test(name) && typeof result === "number") {
    const numbers = "+*".includes(name) ? operands.map((operand) => parseFloat(operand)) : operands.slice(0, 2).map(Number);
    if (numbers.length > 1 && numbers.every(Number.isFinite)) sums.push([name, numbers, result]);
  }
}

// The library evaluates each part of a rule through this property, so all of them pass here unchanged.
const apply = jsonLogic.apply;
jsonLogic.apply = (/** @type {any} */ rule, data) => {
  const name = jsonLogic.is_logic(rule) ? jsonLogic.get_operator(/** @type {any} */ (rule)) : undefined;
  if (name !== undefined && dataParts.has(rule)) met.add("data as rules");
  /** @type {any[]} */
  const operands = [];
  frames.push(operands);
  const result = apply(rule, data);
  frames.pop();
  frames.at(-1)?.push(result);
  if (result === undefined) met.add("undefined");
  if (name !== undefined) observe(name, operands, result);
  return result;
};

// The operator `log` would write among the answers.
globalThis.console.log = console.log = () => {};

for await (const line of createInterface({ input: process.stdin })) {
  const { id, document, context } = JSON.parse(line);
  met.clear();
  dataParts.clear();
  sums.length = frames.length = 0;
  JSON.stringify(context, (_, part) => (dataParts.add(part), part));
  let outcome;
  try {
    outcome = { value: [jsonLogic.apply(document.ast, context)] };
  } catch (error) {
    outcome = { error: String(error) };
  }
  // The value is in an array, where JSON has null for what is undefined.
  process.stdout.write(`${JSON.stringify({ id, ...outcome, met: [...met], sums })}\n`);
}
