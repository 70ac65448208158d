/** The one place that talks to a provider. It is loaded on the first question that needs it. */
import { createAnthropic } from "@ai-sdk/anthropic";
import { createOpenAICompatible } from "@ai-sdk/openai-compatible";
import {
  APICallError,
  extractReasoningMiddleware,
  type LanguageModel,
  type ModelMessage,
  streamText,
  wrapLanguageModel,
} from "ai";
import type { Settings } from "../../../schemas/settings.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Site } from "../../platform/site.ts";

/** The sites whose model has asked for `max_completion_tokens`. */
const renamed = new WeakSet<Settings>();

/** OpenAI's current models refuse `max_tokens`, while other servers refuse or ignore its new name. */
function withLimitNamed(settings: Settings): typeof fetch {
  return async (url, request) => {
    if (!renamed.has(settings)) {
      const response = await fetch(url, request);
      if (response.status !== 400 || !/max_completion_tokens/.test(await response.clone().text()))
        return response;
    }
    const { max_tokens, ...body } = JSON.parse(String(request?.body));
    const response = await fetch(url, {
      ...request,
      body: JSON.stringify({ ...body, max_completion_tokens: max_tokens }),
    });
    if (response.ok) renamed.add(settings);
    return response;
  };
}

function chooseModel(settings: Settings): LanguageModel {
  const { CUEBOOK_MODEL: name = "", CUEBOOK_MODEL_URL: baseURL = "", CUEBOOK_MODEL_KEY: apiKey } = settings;
  // An empty key keeps the library from looking for one in the environment.
  return settings.CUEBOOK_MODEL_API === "anthropic"
    ? createAnthropic({ baseURL, apiKey: apiKey ?? "" })(name)
    : wrapLanguageModel({
        model: createOpenAICompatible({ name: "model", baseURL, apiKey, fetch: withLimitNamed(settings) })(
          name,
        ),
        middleware: extractReasoningMiddleware({ tagName: "think" }),
      });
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
      maxOutputTokens: settings.CUEBOOK_MODEL_TOKENS,
      includeRawChunks: true,
      maxRetries: 0,
      abortSignal: AbortSignal.any([cancelled, timeout, ended.signal]),
      // The library would print the error, with the request in it. It arrives in the stream as well.
      onError() {},
    });
    let spoke = false;
    for await (const part of fullStream) {
      if (part.type === "error") throw part.error;
      if (part.type === "raw" && Object(part.rawValue).choices?.[0]?.delta?.refusal) throw declined();
      if (part.type === "text-delta" && (spoke || part.text.trim())) {
        yield spoke ? part.text : part.text.trimStart();
        spoke = true;
      }
      if (part.type !== "finish") continue;
      const { finishReason, rawFinishReason = "" } = part;
      if (finishReason === "content-filter") throw declined();
      if (finishReason === "length" || rawFinishReason === "model_length") {
        if (spoke) return yield "\n\n*The answer reached its length limit.*";
        throw new Refusal(
          502,
          "model-failed",
          "The model used up its allowance on reasoning, and gave no answer. The site's operator can raise CUEBOOK_MODEL_TOKENS.",
        );
      }
      if (
        finishReason !== "stop" &&
        !/^(?:eos|eos_token|end_turn|stop_sequence|stop)$/i.test(rawFinishReason)
      )
        throw new Error(`The answer ended with the reason "${rawFinishReason}".`);
      if (spoke) return;
      throw new Refusal(502, "model-failed", "The model gave an empty answer. Try again.");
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

function declined(): Refusal {
  return new Refusal(
    502,
    "model-declined",
    "The model declined, or its provider's filter stopped it. Any answer shown is incomplete.",
  );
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
