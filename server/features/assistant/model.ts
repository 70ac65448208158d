/** The one place that talks to a provider. It is loaded on the first question that needs it. */
import { createAnthropic } from "@ai-sdk/anthropic";
import { createOpenAICompatible } from "@ai-sdk/openai-compatible";
import { APICallError, type LanguageModel, type ModelMessage, streamText } from "ai";
import type { Settings } from "../../../schemas/settings.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Site } from "../../platform/site.ts";

function chooseModel(settings: Settings): LanguageModel {
  const { CUEBOOK_MODEL: name = "", CUEBOOK_MODEL_URL: baseURL = "", CUEBOOK_MODEL_KEY: apiKey } = settings;
  // An empty key keeps the library from looking for one in the environment.
  return settings.CUEBOOK_MODEL_API === "anthropic"
    ? createAnthropic({ baseURL, apiKey: apiKey ?? "" })(name)
    : createOpenAICompatible({ name: "model", baseURL, apiKey })(name);
}

/** The model's words as they come. It ends quietly when `cancelled`, and otherwise fails with a Refusal. */
export async function* askModel(
  { settings, log }: Pick<Site, "settings" | "log">,
  prompt: { system: string; messages: ModelMessage[] },
  cancelled: AbortSignal,
): AsyncGenerator<string> {
  const seconds = settings.CUEBOOK_MODEL_SECONDS;
  const [timeout, ended] = [AbortSignal.timeout(Math.ceil(seconds * 1000)), new AbortController()];
  try {
    const { fullStream } = streamText({
      ...prompt,
      model: chooseModel(settings),
      maxOutputTokens: 1024,
      maxRetries: 0,
      abortSignal: AbortSignal.any([cancelled, timeout, ended.signal]),
      // The library would print the error, with the request in it. It arrives in the stream as well.
      onError() {},
    });
    let spoke = false;
    for await (const part of fullStream) {
      if (part.type === "error") throw part.error;
      if (part.type === "text-delta" && part.text) {
        spoke = true;
        yield part.text;
      }
      if (part.type !== "finish") continue;
      if (!spoke)
        throw new Refusal(502, "model-failed", "The model gave an empty answer. Try asking in other words.");
      if (part.finishReason === "length") yield "\n\n*The answer reached its length limit.*";
      if (part.rawFinishReason || part.finishReason === "stop") return;
    }
    throw new Error("The stream ended before the answer did.");
  } catch (error) {
    if (cancelled.aborted) return;
    const reason = String((error as Error | undefined)?.message ?? error);
    const key = settings.CUEBOOK_MODEL_KEY;
    log.warn({ reason: key ? reason.replaceAll(key, "[key]") : reason }, "the model did not answer");
    if (timeout.aborted)
      throw new Refusal(
        504,
        "model-timeout",
        `The model did not finish within ${seconds} seconds. Try again.`,
      );
    throw error instanceof Refusal ? error : new Refusal(502, "model-failed", explain(error));
  } finally {
    ended.abort();
  }
}

/** A provider's own message may repeat the key, so the reader gets ours. */
function explain(error: unknown): string {
  if (!APICallError.isInstance(error) || error.statusCode === 200)
    return "The model's provider broke off its answer. Try again.";
  const status = error.statusCode;
  if (!status) return "The model's provider cannot be reached. Try again, or tell the site's operator.";
  if (status === 401 || status === 403)
    return `The model's provider refused this site's key (${status}). Tell the site's operator.`;
  if (status === 429)
    return "The model's provider is busy, or this site's quota is spent (429). Try again later.";
  return `The model's provider answered with an error (${status}). ${status >= 500 ? "Try again later." : "Tell the site's operator."}`;
}
