import { listen } from "./stand-in.ts";

export const modelKey = "sk-test-never-shown";

const data = (value) => `data: ${JSON.stringify(value)}\n\n`;
const event = (type, more) => `event: ${type}\n${data({ type, ...more })}`;
const chunk = (delta, finish_reason = null) =>
  data({
    id: "chatcmpl-1",
    object: "chat.completion.chunk",
    created: 1,
    model: "m",
    choices: [{ index: 0, delta, finish_reason }],
  });

/** The streams of Chat Completions and of Anthropic's Messages API. */
const formats = {
  "/v1/chat/completions": {
    start: chunk({ role: "assistant", content: "" }),
    text: (content) => chunk({ content }),
    error: data({ error: { message: "Overloaded", type: "server_error" } }),
    refusal: chunk({ refusal: "I cannot help." }),
    end: (reason = "stop") => `${chunk({}, reason)}data: [DONE]\n\n`,
  },
  "/v1/messages": {
    start:
      event("message_start", {
        message: {
          id: "msg_1",
          type: "message",
          role: "assistant",
          model: "m",
          content: [],
          usage: { input_tokens: 9, output_tokens: 1 },
        },
      }) +
      event("content_block_start", { index: 0, content_block: { type: "text", text: "" } }) +
      event("ping"),
    text: (text) => event("content_block_delta", { index: 0, delta: { type: "text_delta", text } }),
    error: event("error", { error: { type: "overloaded_error", message: "Overloaded" } }),
    end: (reason = "end_turn") =>
      event("content_block_stop", { index: 0 }) +
      event("message_delta", {
        delta: { stop_reason: reason, stop_sequence: null },
        usage: { output_tokens: 9 },
      }) +
      event("message_stop"),
  },
};

export const never = new Promise(() => {});

/**
 * A provider that follows `script`: an HTTP status, or a list of steps. A step is text to send, a promise to
 * wait for, `{ error }`, `{ cut }`, `{ refusal }` or `{ end: reason }`. With `current`, it refuses `max_tokens` as OpenAI does.
 */
export async function startModel(api) {
  const model = { script: [], requests: [] };
  const server = await listen(async (request) => {
    const format = formats[new URL(request.url).pathname];
    const seen = {
      body: await request.json(),
      headers: Object.fromEntries(request.headers),
      signal: request.signal,
    };
    model.requests.push(seen);
    const { script } = model;
    if (model.current && "max_tokens" in seen.body) {
      const message =
        "Unsupported parameter: 'max_tokens' is not supported with this model. Use 'max_completion_tokens' instead.";
      return Response.json(
        { error: { message, param: "max_tokens", code: "unsupported_parameter" } },
        { status: 400 },
      );
    }
    if (typeof script === "number")
      return Response.json(
        { type: "error", error: { type: "error", message: `Bad key ${modelKey}` } },
        { status: script },
      );
    async function* play() {
      yield format.start;
      for (const step of script) {
        if (typeof step === "string") yield format.text(step);
        else if (step.error) return yield format.error;
        else if (step.cut) return;
        else if (step.end) return yield format.end(step.end);
        else if (step.refusal) yield format.refusal;
        else await step;
      }
      yield format.end();
    }
    const body = ReadableStream.from(play()).pipeThrough(new TextEncoderStream());
    return new Response(body, { headers: { "Content-Type": "text/event-stream" } });
  });
  const env = {
    CUEBOOK_MODEL: "m",
    CUEBOOK_MODEL_API: api,
    CUEBOOK_MODEL_URL: `${server.url}/v1`,
    CUEBOOK_MODEL_KEY: modelKey,
  };
  return Object.assign(model, { env, stop: server.stop });
}
