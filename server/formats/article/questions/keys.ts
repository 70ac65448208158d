/** A compiled tree never holds a graded question's key, so nothing that is made from one can give it away. */

import type * as Hast from "hast";
import { resultOf, totalOf } from "../../../../viewer/stage/questions/question.ts";
import { componentNode } from "../tree/nodes.ts";
import { readTree } from "../tree/packed.ts";
import { visit } from "../tree/visit.ts";
import type { Outline } from "../widgets/stored-outline.ts";

type Questions = Pick<Outline, "questions" | "pass">;

/** Moves graded questions' keys and feedback to the outline. Gives what questions and scores expose at first. */
export function withholdKeys(body: Hast.Root, { questions = [], pass }: Questions): Record<string, unknown> {
  const exposed: Record<string, unknown> = {};
  visit(body, "element", (node) => {
    const { name, props = {} } = node.data?.use ?? {};
    if (name === "Score") {
      Object.assign(props, { pass, questions: questions.map(({ id, points }) => ({ id, points })) });
      exposed[String(props.widget)] = totalOf(questions);
    }
    const question = name === "Question" && questions.find(({ id }) => id === props.widget);
    if (!question) return;
    exposed[question.id] = resultOf(question);
    delete props.bound;
    if (!question.graded) return;
    delete props.answerKey;
    const notes: Record<string, string> = {};
    node.children = node.children.filter((child) => {
      const { role, name: note } = (child.type === "element" && child.data?.use?.props) || {};
      if (role !== "note" || child.type !== "element") return true;
      notes[String(note)] = JSON.stringify(child.children, (key, value) =>
        key === "position" ? undefined : value,
      );
      return false;
    });
    question.notes = notes;
  });
  return exposed;
}

/** The tree with its keys put back, for an author. `shown` prints them. */
export function withKeys(tree: string, { questions = [] }: Questions, shown = false): string {
  if (questions.length === 0) return tree;
  const document: { body: Hast.Root } = readTree(tree);
  visit(document.body, "element", ({ data, children }) => {
    const question =
      data?.use?.name === "Question" && questions.find(({ id }) => id === data.use?.props.widget);
    if (!question) return;
    Object.assign(data.use?.props ?? {}, { answerKey: question.key, shown });
    for (const [name, nodes] of Object.entries(question.notes ?? {}))
      children.push(componentNode("Part", { role: "note", name }, JSON.parse(nodes)));
  });
  return JSON.stringify(document);
}
