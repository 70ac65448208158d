/** Other sites' components keep some of an article's words in attributes: a tab's label, a quiz's choices. */
import type * as Mdast from "mdast";
import { parseEntities } from "parse-entities";
import { type Attribute, asText, type Tag } from "../tree/nodes.ts";
import { ExpressionError, evaluate } from "./expression.ts";

const forReaders = /^(?:title|label|caption|summary|description|text|question|answer|explain|explanation)$/;

export function wordsInAttributes(tag: Tag): Mdast.RootContent[] {
  return tag.attributes
    .flatMap((attribute) => wordsIn(attribute.name, plainValue(attribute)))
    .map((words) => asText(tag, tag.block ? words : `${words} `));
}

function plainValue({ text, expression }: Attribute): unknown {
  if (expression === undefined) return text && parseEntities(text, { attribute: true });
  try {
    return evaluate(expression);
  } catch (error) {
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}

function wordsIn(key: string, value: unknown): string[] {
  if (typeof value === "string") return forReaders.test(key) && value.trim() !== "" ? [value] : [];
  if (Array.isArray(value)) return value.flatMap((item) => wordsIn(key, item));
  return value && typeof value === "object" ? Object.entries(value).flatMap((pair) => wordsIn(...pair)) : [];
}
