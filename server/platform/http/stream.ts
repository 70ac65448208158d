/** A JSON object that holds `rest`, and then each list, whose items come as pages of JSON texts. */
export async function* asJson(
  lists: Record<string, AsyncIterable<string[]>>,
  rest: object = {},
): AsyncGenerator<string> {
  let opening = JSON.stringify(rest).slice(0, -1);
  for (const [name, pages] of Object.entries(lists)) {
    yield `${opening}${opening === "{" ? "" : ","}${JSON.stringify(name)}:[`;
    let separator = "\n";
    for await (const items of pages) {
      yield separator + items.join(",\n");
      separator = ",\n";
    }
    opening = "\n]";
  }
  yield `${opening}}\n`;
}

/** It reads on only as fast as the client does. */
export function toBody(parts: AsyncGenerator<string>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await parts.next();
      if (done) controller.close();
      else controller.enqueue(Buffer.from(value));
    },
    cancel: async () => void (await parts.return(undefined)),
  });
}
