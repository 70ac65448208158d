import { randomBytes } from "node:crypto";
import { packZip } from "../support/packs.ts";

const words =
  "the of a signal clock orbit error measure light time receiver model value each which grows until every point".split(
    " ",
  );
let count = 0;

/** A technical article of about that many bytes, which stock MDX also takes. No two share a paragraph, formula or listing. */
export function article(bytes) {
  let seed = ++count * 7919;
  const next = () => (seed = (seed * 48_271) % 2_147_483_647);
  const sentence = () => `${Array.from({ length: 14 }, () => words[next() % words.length]).join(" ")}.`;
  const paragraph = () =>
    `${sentence()} *${sentence()}* ${sentence()} [A link](https://example.com/${next()}) and $x_{${next()}}^2$. ${sentence()} ${sentence()}\n\n`;
  let text = "---\ntitle: A sample\n---\n\n";
  for (let section = 1; text.length < bytes; section++) {
    text += `## Section ${section}\n\n${paragraph()}${paragraph()}- ${sentence()}\n- ${sentence()}\n\n${paragraph()}`;
    text += `\`\`\`js\nconst total${next()} = items.map((item) => item.size).reduce((a, b) => a + b, 0);\nconsole.log("done", ${next()});\n\`\`\`\n\n`;
    text += `$$\n\\sum_{k=1}^{${next()}} \\frac{1}{k^2}\n$$\n\n| a | b |\n|---|---|\n| ${next()} | ${sentence()} |\n\n${paragraph()}`;
    if (section % 5 === 1) text += '<Visual id="bench" height={200} />\n<Cue target="bench" name="go" />\n\n';
  }
  return text;
}

/** A ZIP of about that many megabytes, in files of 250 kB: half of them like images, half like scripts. */
export function heavyPack(megabytes) {
  const files = Array.from({ length: Math.floor((megabytes * 1_000_000) / 220_000) }, (_, n) =>
    n % 2
      ? [`images/${n}.png`, randomBytes(250_000)]
      : [`scripts/${n}.js`, randomBytes(187_500).toString("base64")],
  );
  return packZip({ name: `heavy-${++count}` }, Object.fromEntries(files));
}

/** An article with a mark every few words, a table in each section, and few plain runs of text. */
export function dense(bytes) {
  let text = "---\ntitle: A dense sample\n---\n\n";
  for (let section = 1; text.length < bytes; section++) {
    const line = () => {
      const n = ++count;
      return `**Term ${n}** is \`f(${n})\`, *see* [${n}](https://example.com/${n}) and $a_{${n}} + \\frac{b}{${n}}$`;
    };
    text += `## Section ${section}\n\n${line()}. ${line()}.\n\n- ${line()}\n- ${line()}\n\n`;
    text += `| a | b |\n|---|---|\n| ${line()} | ${count} |\n| ${line()} | ${count} |\n\n`;
  }
  return text;
}
