/** Finds the parts of each `<Question>`. Other sites have tags of these names, and those keep their words and publish. */
import type * as Mdast from "mdast";
import { toString as textOf } from "mdast-util-to-string";
import { type QuestionAttributes, questionComponents } from "../../../../schemas/components/questions.ts";
import type { Key } from "../../../../viewer/stage/questions/question.ts";
import { isError } from "../../../base/diagnostics.ts";
import { sha256 } from "../../../base/hash.ts";
import { readProps } from "../markup/attributes.ts";
import { wordsInAttributes } from "../markup/foreign-words.ts";
import { inParagraph } from "../tree/kinds.ts";
import { type Component, component, isBlank, paragraph, rewrite, type Tag } from "../tree/nodes.ts";
import { createReport, type Report } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";
import { type ReadText, textReader } from "./attribute-text.ts";
import { readKey, type Typed } from "./read-key.ts";

type Node = Mdast.RootContent;
type Tagged = Component & { tag: Tag };
type Name = keyof typeof questionComponents;

const is = (node: Node, name: Name): node is Tagged =>
  node.type === "component" && node.name === name && Boolean(node.tag);
const text = (value: string): Mdast.Text => ({ type: "text", value });

/** Takes the options out. Those on consecutive lines are in one paragraph. */
function takeOptions(nodes: Node[], options: Tagged[]): Node[] {
  return nodes.flatMap((node): Node[] => {
    if (is(node, "Option")) options.push(node);
    if (node.type !== "paragraph") return is(node, "Option") ? [] : [node];
    const rest = takeOptions(node.children, options);
    return rest.every(isBlank) ? [] : [paragraph(rest)];
  });
}

/** A copy that has the words, maths and pictures, and nothing that may stand only once in a page. */
function copyOf(nodes: Node[]): Node[] {
  const copy = { children: structuredClone(nodes) };
  rewrite<Node>(copy, (node) => {
    if (node.type === "heading") return paragraph(node.children);
    if (node.type === "component" && node.name === "Gap") return text("___");
    return node.type === "footnoteReference"
      ? []
      : node.type === "component" && node.tag
        ? node.children
        : node;
  });
  return copy.children;
}

function plainly(nodes: Node[]): string {
  const words = copyOf(nodes).map(
    (node) => textOf(node, { includeHtml: false }) + (node.type === "paragraph" ? " " : ""),
  );
  return [...words.join("").replace(/\s+/g, " ").trim()].slice(0, 250).join("");
}

const idOf = (nodes: Node[]): string =>
  sha256(
    JSON.stringify(nodes, (key, value) =>
      ["position", "tag", "reads", "widget"].includes(key)
        ? undefined
        : typeof value === "string"
          ? value.replace(/\s+/g, "")
          : value,
    ),
  ).slice(0, 8);

function solutionOf(
  { right, blanks }: Key,
  options: { id: string; content: Node[] }[],
  { order, unit, tolerance }: QuestionAttributes,
  tag: Tag,
  locale: string,
): Node[] {
  if (blanks) {
    const point = (0.5).toLocaleString(locale, { numberingSystem: "latn" }).charAt(1);
    const write = (one: unknown): unknown =>
      typeof one === "number" ? String(one).replace(".", point) : one;
    const answers = blanks
      .map(({ answers }) => (blanks.length > 1 ? write(answers[0]) : answers.map(write).join(" / ")))
      .join("; ");
    return [
      paragraph([
        {
          type: "inlineCode",
          value: `${answers}${tolerance ? ` ± ${write(tolerance)}` : ""}${unit ? ` ${unit}` : ""}`,
        },
      ]),
    ];
  }
  const chosen = options.filter(({ id }) => right?.includes(id)).map(({ content }) => copyOf(content));
  const items = chosen.map((children) => ({ type: "listItem", children }) as Mdast.ListItem);
  const condition = tag.attributes.findLast(({ name }) => name === "when")?.expression ?? "";
  return items.length > 1
    ? [{ type: "list", ordered: order, children: items }]
    : (chosen[0] ?? [paragraph([{ type: "inlineCode", value: condition }])]);
}

/** Changes the node only if it is a whole question. Otherwise it says what is lacking. */
function buildQuestion(node: Tagged, readText: ReadText, report: Report, locale: string): string | undefined {
  const { tag } = node;
  const trial = createReport("");
  const read = ({ name, tag }: Tagged) => readProps(tag, questionComponents[name as Name], trial);
  const own = read(node);
  const props = own.props as QuestionAttributes;
  const found: Tagged[] = [];
  const body = inParagraph(
    takeOptions(node.children, found).filter((child) => !isBlank(child) || node.children.length > 1),
  );
  const gaps: Tagged[] = [];
  let stray = false;
  visit(
    { type: "root", children: [...body, ...found.flatMap(({ children }) => children)] } as Mdast.Root,
    "component",
    (inner) => {
      if (is(inner, "Gap")) gaps.push(inner);
      stray ||= inner.name === "Option";
    },
  );
  const options = found.map((option) => {
    const content = inParagraph(option.children);
    return {
      ...(read(option).props as { correct?: boolean; feedback?: string }),
      id: idOf(content),
      content,
      option,
    };
  });
  const keyed = readKey(
    props,
    options,
    gaps.map((gap) => read(gap).props as Typed),
    locale,
  );
  const problems = trial.list();
  const blocking = problems.find(isError);
  if (blocking || typeof keyed === "string")
    return [(blocking ?? problems[0])?.message, !blocking && keyed].filter(Boolean).join(" ");
  if (stray) return "Put each <Option> directly inside it, not in a list or another tag.";
  if (!props.prompt && found.length + gaps.length === 0) return 'Give it prompt="…".';
  for (const { code, message, line = 1, column = 1 } of problems)
    report.warn(code, message, { line, column });

  const { kind, key } = keyed;
  for (const [index, gap] of gaps.entries())
    Object.assign(gap, { props: { number: index + 1 }, children: [], tag: undefined });
  const lead = readText(tag, "prompt", props.prompt);
  const rest = body.filter((child) => child.type !== "paragraph" || !child.children.every(isBlank));
  // The prompt is the question's name, which should not take in the controls or pictures that follow it.
  const [prompt, more] = lead.length > 0 && kind !== "gaps" ? [lead, rest] : [[...lead, ...rest], []];
  if (kind === "order" && options.some((one) => one.feedback || one.correct))
    report.warn(
      "bad-attribute",
      "Options that are put in order have no correct or feedback, so those are ignored. Use the question's explanation.",
      tag.position?.start,
    );
  // The order that they are written in may be the key. That of their IDs owes nothing to it.
  const shown =
    kind === "order" || props.shuffle ? options.toSorted((a, b) => (a.id < b.id ? -1 : 1)) : [...options];
  if (!props.graded && kind === "order" && shown.every((one, index) => one === options[index]))
    shown.reverse();
  const part = (role: string, children: Node[], name?: string): Node[] =>
    children.length > 0 || role === "option" ? [component("Part", { role, name }, children, node)] : [];
  const graded = Boolean(props.graded);
  const asked = {
    kind,
    options: shown.map(({ id }) => id),
    fields: key.blanks?.length ?? 0,
    reads: readsOf(own.reads),
    unit: props.unit,
    points: props.points ?? 1,
    tries: props.tries ?? (graded ? 1 : undefined),
    graded,
  };
  node.question = {
    ...asked,
    key,
    prompt: plainly(prompt),
    labels: Object.fromEntries(shown.map(({ id, content }) => [id, plainly(content) || id])),
  };
  node.reads = own.reads;
  node.props = {
    asked,
    answerKey: key,
    shuffle: props.shuffle,
    widget: props.widget,
    bound: own.props.bound,
    label: node.question.prompt,
  };
  node.children = [
    ...part("prompt", prompt),
    ...part("more", more),
    ...shown.flatMap(({ id, content, feedback, option }) => [
      ...part("option", content, id),
      ...part("note", readText(option.tag, "feedback", feedback), id),
    ]),
    ...(props.hint ?? []).flatMap((hint) => part("hint", readText(tag, "hint", hint))),
    ...part("note", solutionOf(key, options, props, tag, locale), "solution"),
    ...part("note", readText(tag, "explanation", props.explanation), "explanation"),
  ];
  return undefined;
}

/** Of a widget, only the values that are named. Sorted, since their order in the condition is part of the key. */
function readsOf(reads: Component["reads"] = []): string[] {
  const paths = reads.map(({ name, property }) =>
    property && name.startsWith("ww_") ? `${name}.${property}` : name,
  );
  return [...new Set(paths)].sort();
}

export function arrangeQuestions(
  tree: Mdast.Root,
  report: Report,
  isDeclared?: (name: string) => boolean,
  locale = "en",
): void {
  const readText = textReader(report, isDeclared);
  const place = (nodes: Node[], within?: string, excused = false): Node[] =>
    nodes.flatMap((node): Node[] => {
      if (!("children" in node)) return [node];
      const parent: { children: Node[] } = node;
      const { name, tag } = node as Partial<Component>;
      const refuse = (why: string, shown: Node[]): Node[] => {
        if (!excused) report.warn("unknown-component", why, tag?.position?.start);
        return place(shown, within, true);
      };
      if (tag && (name === "Option" || name === "Gap"))
        return refuse(`This <${name}> is not in a <Question>, so only its content is shown.`, [
          ...wordsInAttributes(tag),
          ...(tag.block ? inParagraph(parent.children) : parent.children),
          ...(tag.block ? [] : [text(" ")]),
        ]);
      if (is(node, "Score")) {
        if (
          node.children.length > 0 ||
          node.tag.attributes.some((one) => !/^(?:pass|widget)$/.test(one.name))
        )
          return refuse('This <Score> has more than pass="…", so only its content is shown.', [
            ...wordsInAttributes(node.tag),
            ...node.children,
          ]);
        node.props = readProps(node.tag, questionComponents.Score, report).props;
      }
      if (is(node, "Question")) {
        const lack = within
          ? `It cannot be inside a <${within}>.`
          : buildQuestion(node, readText, report, locale);
        const prompt = node.tag.attributes.findLast((one) => one.name === "prompt")?.text;
        // Its words would give the key away.
        if (lack && node.tag.attributes.some((one) => one.name === "graded"))
          return refuse(
            `This <Question> cannot be asked, so only its prompt is shown. ${lack}`,
            readText(node.tag, "prompt", prompt),
          );
        if (lack)
          return refuse(`This <Question> cannot be asked, so only its content is shown. ${lack}`, [
            ...readText(node.tag, "prompt", prompt),
            ...inParagraph(wordsInAttributes(node.tag)),
            ...inParagraph(node.children),
          ]);
      }
      parent.children = place(
        parent.children,
        name === "For" || name === "Question" ? name : within,
        excused,
      );
      return [node];
    });
  tree.children = place(tree.children);
}
