import { zipFiles } from "../../server/formats/zip/write.ts";
import { inTurns, row, timed, withServer } from "./measure.ts";
import { article } from "./samples.ts";

/** A vault of notes that link to each other, beside as many new articles of that size sent one by one. */
export function importing() {
  return withServer(async (server) => {
    let round = 0;
    const texts = () => Array.from({ length: 200 }, () => article(3000));
    const [ours, peer] = await inTurns(
      3,
      async () => {
        const name = (index) => `Note ${round} ${index % 200}`;
        round++;
        const notes = texts().map((text, index) => [
          `${name(index)}.md`,
          Buffer.from(`${text}> [!note]\n> See ==this== in [[${name(index + 1)}]].\n`),
        ]);
        const zip = await zipFiles([[".obsidian/app.json", Buffer.from("{}")], ...notes]);
        return timed(async () => {
          const { body } = await server.api("POST", "/api/imports", zip);
          if (body.articles?.length !== 200) throw new Error(JSON.stringify(body));
        });
      },
      () => {
        const sources = texts();
        return timed(async () => {
          for (const [index, source] of sources.entries()) await server.publish(`a${round}-${index}`, source);
        });
      },
    );
    return [row("Importing 200 documents, beside publishing them", ours, peer, "ms", { most: 2 })];
  });
}
