/** A large tree travels and is stored compressed, so that the main thread copies little. */
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";

const longestPlain = 100_000;

/** The addresses of its uploads stay in front, in order, to be searched for as in a plain tree. */
export function packTree(json: string): string {
  if (json.length <= longestPlain) return json;
  const uploads = new Set(json.match(/\/media\/[0-9a-f]{64}(?:\.\w+)?/g));
  const packed = brotliCompressSync(json, {
    params: { [constants.BROTLI_PARAM_QUALITY]: 1 },
    chunkSize: 1 << 18,
  });
  return [...uploads, packed.toString("base64url")].join(" ");
}

/** Takes a tree in either form. */
export function readTree<Document>(tree: string): Document {
  if (tree.endsWith("}")) return JSON.parse(tree);
  const packed = Buffer.from(tree.slice(tree.lastIndexOf(" ") + 1), "base64url");
  return JSON.parse(brotliDecompressSync(packed, { chunkSize: 1 << 20 }).toString());
}
