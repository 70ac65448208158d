import { evaluate as walk } from "../../../../viewer/stage/state/evaluate.ts";
import { ExpressionError } from "../../../../viewer/stage/state/expression.ts";
import { parseExpression } from "../../../../viewer/stage/state/parse.ts";
import { quote } from "../../../base/diagnostics.ts";

export { ExpressionError };

/** The value of an expression that may not follow state. */
export function evaluate(code: string): unknown {
  const { expression, reads } = parseExpression(code);
  if (reads[0])
    throw new ExpressionError(
      `This attribute is fixed, so it cannot use ${quote(reads[0][0])}. If that is text, put it in quotes.`,
    );
  return walk(expression, () => undefined);
}
