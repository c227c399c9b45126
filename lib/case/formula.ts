/**
 * Formulas and quantities. mathjs only parses them: its tree is turned into closures here, so that
 * a formula can do nothing but arithmetic, runs fast, and gives the same bits everywhere.
 */
import type {
  ConstantNode,
  FunctionNode,
  MathNode,
  OperatorNode,
  ParenthesisNode,
  SymbolNode,
} from "mathjs";
import { InputError, locating } from "../std/errors.ts";
import { nearest } from "../std/nearest.ts";
import { FUNCTIONS, type Operation, OPERATORS, type Term } from "./formula_terms.ts";
import { readingsOf } from "./notation.ts";
import {
  type Algebra,
  describeDimension,
  DIMENSIONS,
  type Kind,
  loadAlgebra,
  sameDimension,
} from "./units.ts";

export type Formula = (...values: number[]) => number;

const MAX_LENGTH = 10_000;
const MAX_BRACKETS = 64;
const MAX_DEPTH = 1000;
const NUMERAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const CONSTANTS = new Map([["pi", Math.PI], ["e", Math.E]]);
/** Never read as units, though `t` is the tonne. */
const COORDINATES = ["x", "y", "z", "t"];

type KnownNode = ConstantNode | SymbolNode | ParenthesisNode | FunctionNode | OperatorNode;

interface Scope {
  algebra: Algebra;
  variables: readonly string[];
  /** Without units a formula is taken to be in SI, and its dimensions are not checked. */
  hasUnits: boolean;
}

function constant(value: number): Term {
  return { at: () => value, dimension: DIMENSIONS.number, constant: true };
}

function unitOf(name: string, algebra: Algebra): Term | undefined {
  const unit = COORDINATES.includes(name) ? undefined : algebra.unit(name);
  return unit && { ...constant(unit.value), dimension: unit.dimension };
}

/** The units that a formula names. */
function unitsIn(tree: MathNode, algebra: Algebra): Term[] {
  const nodes = [tree];
  // The name of a function is no unit, though `min` is the minute.
  for (const node of nodes) node.forEach((child, path) => path !== "fn" && nodes.push(child));
  return nodes.flatMap((node) =>
    node.type === "SymbolNode" && unitOf((node as SymbolNode).name, algebra) || []
  );
}

/** An angle in a function, as in "y sin(30 deg)", says nothing of the units of the rest. */
function statesUnits(tree: MathNode, algebra: Algebra): boolean {
  const isAngle = ({ dimension }: Term): boolean => sameDimension(dimension, DIMENSIONS.number);
  if (!unitsIn(tree, algebra).every(isAngle)) return true;
  const outside = [tree];
  for (const node of outside) {
    if (node.type !== "FunctionNode") node.forEach((child) => outside.push(child));
  }
  return outside.some((node) => node.type === "SymbolNode" && unitsIn(node, algebra).length > 0);
}

function symbol(name: string, scope: Scope): Term {
  const index = scope.variables.indexOf(name);
  if (index >= 0) {
    const dimension = DIMENSIONS[!scope.hasUnits ? "number" : name === "t" ? "time" : "length"];
    return { at: (values) => values[index], dimension, constant: false };
  }
  const term = CONSTANTS.has(name) ? constant(CONSTANTS.get(name)!) : unitOf(name, scope.algebra);
  if (term) return term;
  const known = [...scope.variables, ...CONSTANTS.keys()].join(", ");
  throw new InputError(`"${name}" is not a unit of mass, length or time, nor one of ${known}`);
}

function functionOf({ fn, args }: FunctionNode): Operation {
  const name = String(fn.name);
  const operation = fn.type === "SymbolNode" && FUNCTIONS.get(name);
  if (!operation) {
    const hint = nearest(name, [...FUNCTIONS.keys()]);
    throw new InputError(`"${name}" is not a known function; the nearest is "${hint}"`);
  }
  if (operation.length === 0 ? args.length === 0 : args.length !== operation.length) {
    throw new InputError(`${name} takes ${operation.length || "one or more"} argument(s)`);
  }
  return operation;
}

function translate(node: MathNode, scope: Scope, depth: number): Term {
  if (depth > MAX_DEPTH) throw new InputError(`it is more than ${MAX_DEPTH} operations deep`);
  const inner = (child: MathNode): Term => translate(child, scope, depth + 1);
  const known = node as KnownNode;
  if (known.type === "ConstantNode" && typeof known.value === "number") {
    return constant(known.value);
  }
  if (known.type === "SymbolNode") return symbol(known.name, scope);
  if (known.type === "ParenthesisNode") return inner(known.content);
  if (known.type === "FunctionNode") return functionOf(known)(...known.args.map(inner));
  if (known.type === "OperatorNode" && OPERATORS.has(known.fn)) {
    return OPERATORS.get(known.fn)!(...known.args.map(inner));
  }
  throw new InputError("only numbers, units, + - * / ^ and functions are allowed");
}

/** Refuses what would overflow the parser's stack, and commas that it would only call syntax. */
function screen(text: string): void {
  let open = 0;
  for (const character of text) {
    if (")]}".includes(character)) open--;
    if ("([{".includes(character) && ++open > MAX_BRACKETS) {
      throw new InputError(`its brackets are more than ${MAX_BRACKETS} deep`);
    }
    if (character === "," && open === 0) {
      throw new InputError("write a decimal point, not a comma, and no thousands separator");
    }
  }
}

function parse(text: string, algebra: Algebra): MathNode {
  try {
    return algebra.parse(text);
  } catch (error) {
    if (error instanceof RangeError) throw new InputError("it is nested too deeply");
    throw new InputError((error as Error).message.replace(/^./, (first) => first.toLowerCase()));
  }
}

/** A formula that has been understood. */
interface Reading {
  term: Term;
  /** Whether its dimension means anything. */
  hasUnits: boolean;
  /** Whether a unit's size went into its value. */
  isConverted: boolean;
}

function read(text: string, variables: readonly string[], algebra: Algebra): Reading {
  screen(text);
  const tree = parse(text, algebra), hasUnits = statesUnits(tree, algebra);
  const term = translate(tree, { algebra, variables, hasUnits }, 0);
  return { term, hasUnits, isConverted: unitsIn(tree, algebra).length > 0 };
}

/** The result for the first option that is not refused, or else the last one's refusal. */
function firstAccepted<T>([option, ...others]: string[], attempt: (option: string) => T): T {
  try {
    return attempt(option);
  } catch (error) {
    if (others.length > 0 && error instanceof InputError) return firstAccepted(others, attempt);
    throw error;
  }
}

async function compile(text: string, variables: readonly string[], kind?: Kind): Promise<Reading> {
  if (text.length <= MAX_LENGTH && NUMERAL.test(text.trim())) {
    return { term: constant(Number(text)), hasUnits: false, isConverted: false };
  }
  const algebra = await loadAlgebra();
  const quoted = JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
  const quoting = <T>(action: () => T): T => locating(() => `cannot read ${quoted}`, action);
  const spellings = quoting(() => {
    if (text.length > MAX_LENGTH) throw new InputError(`it has more than ${MAX_LENGTH} characters`);
    if (text.trim() === "") throw new InputError("it is empty");
    return readingsOf(text, variables, (name) => unitOf(name, algebra) !== undefined);
  });
  return firstAccepted(spellings, (spelling) => {
    const reading = quoting(() => read(spelling, variables, algebra));
    const { term: { dimension }, hasUnits } = reading;
    if (!kind || !hasUnits || sameDimension(dimension, DIMENSIONS[kind])) return reading;
    const [expected, found] = [DIMENSIONS[kind], dimension].map(describeDimension);
    throw new InputError(`expected ${expected}, but ${quoted} is ${found}`);
  });
}

/** A function of `variables`, in SI. If the formula has units and `kind` is given, they must fit. */
export async function compileFormula(
  text: string,
  variables: readonly string[],
  kind?: Kind,
): Promise<Formula> {
  const { at } = (await compile(text, variables, kind)).term;
  return (...values) => at(values);
}

/** The value in SI of a text such as "72 mN/m" or "1/32". */
export async function evaluateQuantity(text: string, kind: Kind): Promise<number> {
  const { term, isConverted } = await compile(text, [], kind);
  // Rounding makes "72 mN/m" the same number as 0.072, which 72 * 0.001 is not.
  return isConverted ? Number(term.at([]).toPrecision(15)) : term.at([]);
}

/** Whether a text such as "60 deg" has a unit. */
export async function namesUnit(text: string): Promise<boolean> {
  return (await compile(text, [])).isConverted;
}
