/**
 * Finds what a Writer bundle's components say of themselves, for the property panel. The bundle is parsed and
 * never run, so only literals can be read. In the sandbox, the adapter goes by the real thing.
 */
import { type AnyNode, type ObjectExpression, parse } from "acorn";
import { isRecord } from "../../../../viewer/stage/state/expression.ts";
import type { Loose } from "./format.ts";

type Bindings = Map<string, AnyNode>;

/** Each component's `writer` option by its key; empty when the bundle is not laid out as bundlers do it. */
export function readDefinitions(code: string): Map<string, Loose> {
  try {
    const statements = findFactory(parse(code, { ecmaVersion: "latest" }));
    const bindings: Bindings = new Map();
    for (const statement of statements)
      for (const { id, init } of statement.type === "VariableDeclaration" ? statement.declarations : [])
        if (id.type === "Identifier" && init) bindings.set(id.name, init);
    const returned = statements.findLast((statement) => statement.type === "ReturnStatement");
    const templates = resolve(returned?.argument, bindings);
    if (templates?.type !== "ObjectExpression") return new Map();
    const budget = { steps: 200_000 };
    return new Map(
      [...entriesOf(templates)].flatMap(([key, template]) => {
        const definition = toValue(findOption(template, bindings, new Set()), bindings, budget);
        return isRecord(definition) ? [[key, definition]] : [];
      }),
    );
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) return new Map();
    throw error;
  }
}

/** A UMD file calls a wrapper with the function that holds all of its code. */
function findFactory(program: AnyNode): AnyNode[] {
  for (const statement of program.type === "Program" ? program.body : []) {
    const expression = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    const call = expression?.type === "UnaryExpression" ? expression.argument : expression;
    const factory = call?.type === "CallExpression" ? call.arguments.at(-1) : undefined;
    const isFunction = factory?.type === "FunctionExpression" || factory?.type === "ArrowFunctionExpression";
    if (isFunction && factory.body.type === "BlockStatement") return factory.body.body;
  }
  return [];
}

function resolve(node: AnyNode | null | undefined, bindings: Bindings, hops = 20): AnyNode | undefined {
  if (hops === 0 || !node) return undefined;
  if (node.type === "SequenceExpression") return resolve(node.expressions.at(-1), bindings, hops - 1);
  return node.type === "Identifier" ? resolve(bindings.get(node.name), bindings, hops - 1) : node;
}

function entriesOf({ properties }: ObjectExpression): Map<string, AnyNode> {
  return new Map(
    properties.flatMap((property): [string, AnyNode][] => {
      if (property.type !== "Property" || property.computed) return [];
      const { key, value } = property;
      return key.type === "Identifier"
        ? [[key.name, value]]
        : key.type === "Literal"
          ? [[String(key.value), value]]
          : [];
    }),
  );
}

/** Vue's compiler wraps the option in spreads and in calls such as `defineComponent`. */
function findOption(given: AnyNode, bindings: Bindings, seen: Set<AnyNode>): AnyNode | undefined {
  const node = resolve(given, bindings);
  if (!node || seen.has(node)) return undefined;
  seen.add(node);
  const within = (nodes: AnyNode[]): AnyNode | undefined =>
    nodes.map((one) => findOption(one, bindings, seen)).find(Boolean);
  if (node.type === "CallExpression") return within(node.arguments);
  if (node.type !== "ObjectExpression") return undefined;
  const entries = entriesOf(node);
  return (
    entries.get("writer") ??
    entries.get("streamsync") ??
    within(node.properties.flatMap((one) => (one.type === "SpreadElement" ? [one.argument] : [])))
  );
}

function toValue(given: AnyNode | null | undefined, bindings: Bindings, budget: { steps: number }): unknown {
  const node = budget.steps-- > 0 ? resolve(given, bindings) : undefined;
  const read = (inner: AnyNode | null): unknown => toValue(inner, bindings, budget);
  switch (node?.type) {
    case "Literal":
      return node.regex || node.bigint ? undefined : node.value;
    case "TemplateLiteral":
      return node.expressions.length === 0 ? node.quasis[0]?.value.cooked : undefined;
    case "UnaryExpression":
      return node.operator === "!"
        ? !read(node.argument)
        : node.operator === "-"
          ? -Number(read(node.argument))
          : undefined;
    case "ArrayExpression":
      return node.elements.map(read);
    case "ObjectExpression":
      return Object.fromEntries([
        ...node.properties.flatMap((one) =>
          one.type === "SpreadElement" ? Object.entries(Object(read(one.argument))) : [],
        ),
        ...[...entriesOf(node)].map(([key, value]) => [key, read(value)]),
      ]);
    case "MemberExpression": {
      if (node.computed || node.property.type !== "Identifier") return undefined;
      const holder = read(node.object);
      // An enum such as FieldType is built by a function, and its members are named as their values are.
      return isRecord(holder) && Object.hasOwn(holder, node.property.name)
        ? holder[node.property.name]
        : node.property.name;
    }
    default:
      return undefined;
  }
}
