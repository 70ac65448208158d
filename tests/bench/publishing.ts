import { compile } from "@mdx-js/mdx";
import rehypeShiki from "@shikijs/rehype";
import rehypeKatex from "rehype-katex";
import remarkFrontmatter from "remark-frontmatter";
import remarkGfm from "remark-gfm";
import remarkMath from "remark-math";
import { inTurns, row, timed, withServer, worked } from "./measure.ts";
import { article, dense } from "./samples.ts";

const stock = {
  remarkPlugins: [remarkFrontmatter, remarkGfm, remarkMath],
  rehypePlugins: [
    rehypeKatex,
    [
      rehypeShiki,
      { langs: ["js"], themes: { light: "github-light-high-contrast", dark: "github-dark-default" } },
    ],
  ],
};

/** Ours is a whole request, storing included. Every text is new, so that no cache helps. */
export function publishing() {
  return withServer(async (server) => {
    let count = 0;
    const time = (bytes, work) => {
      const source = article(bytes);
      return timed(() => work(source));
    };
    const publish = (bytes) => time(bytes, (source) => server.publish(`a${++count}`, source));
    const small = [() => publish(50_000), () => time(50_000, (source) => compile(source, stock))];
    await inTurns(3, ...small);
    const [ours, peer] = await inTurns(7, ...small);

    let text = article(500_000);
    const preview = (source) => server.api("POST", "/api/articles/a1/preview", { source });
    const edit = (added) => () => {
      text = text.replace(`## Section ${++count}\n\n`, `$&${added}`);
      return timed(() => preview(text));
    };
    const [large, full] = await inTurns(
      3,
      () => publish(500_000),
      () => time(500_000, preview),
    );
    await preview(text);
    const [edited, reshaped] = await inTurns(7, edit("Some new words. "), edit("### A heading\n\n"));
    let { source } = await server.publish("again", article(500_000));
    const [again] = await inTurns(5, () => {
      source = source.replace("## Section 9\n\n", "$&More. ");
      return timed(() => server.publish("again", source));
    });
    return [
      row("Publishing 50 kB, beside stock MDX", ours, peer, "ms", { most: 0.35 }),
      row("Publishing 500 kB, beside 50 kB", large, ours, "ms", { most: 13 }),
      row("Publishing 500 kB again after an edit, beside the first time", again, large, "ms", { most: 0.2 }),
      row("Preview of an edited paragraph in 500 kB, beside a full one", edited, full, "ms", { most: 0.1 }),
      row("Preview of a new heading in 500 kB, beside a full one", reshaped, full, "ms", { most: 1 }),
    ];
  });
}

/** In processor time. */
export function density() {
  return withServer(async (server) => {
    await server.publish("warm", dense(50_000));
    const [thick, usual] = [dense(2_000_000), article(2_000_000)];
    const ours = await worked(server.pid, () => server.publish("dense", thick));
    const peer = await worked(server.pid, () => server.publish("usual", usual));
    return [row("Publishing a dense 2 MB, beside a usual 2 MB", ours, peer, "ms", {})];
  });
}
