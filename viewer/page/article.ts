/** Brings an article's page to life, wherever that page is. */
import { createStage, type Stage } from "../stage/stage.ts";
import type { VisualOptions } from "../stage/visual.ts";
import { type MemoryOptions, openMemory } from "./memory/memory.ts";
import { keepPackState, recallState } from "./memory/pack-state.ts";
import { creditCopies } from "./sharing/copying.ts";
import { enableLinks } from "./sharing/links.ts";
import { sourceUrl } from "./sharing/source.ts";
import { enableStateTools, takeLinkedState } from "./sharing/state-tools.ts";

/** `where` says where the reader's state is kept. The print view starts from the initial state, or a link's. */
export async function startArticle(
  article: HTMLElement,
  where: MemoryOptions,
  options: VisualOptions = {},
): Promise<Stage> {
  const printing = document.documentElement.hasAttribute("data-print");
  const { model } = article.dataset;
  const remembers = !printing && (model || article.querySelector("[data-visual]"));
  const memory = openMemory({ ...(remembers && where), linked: takeLinkedState() });
  const stage = createStage({ ...options, printing, recall: (visual) => recallState(memory, visual) });
  enableLinks();
  creditCopies(article);
  keepPackState(stage, memory);
  enableStateTools(memory);
  if (printing) for (const details of document.querySelectorAll("details")) details.open = true;

  article.dataset.starting = "";
  // No frame starts before the state is known, so that the first properties it gets are the right ones.
  const reactive = model ? await import("./reactive/start.ts").catch(() => undefined) : undefined;
  await reactive?.loadParts(article.innerHTML);
  const paper = printing ? await import("./paper.ts") : undefined;
  const has = (selector: string): boolean => !printing && Boolean(article.querySelector(selector));
  const [story, pictures, figures] = await Promise.all([
    has(".cb-scrolly") && import("./story/story.ts"),
    has(".cb-pinned :is(.cb-drawing, video)") && import("./story/show.ts"),
    has(".cb-chart, .cb-map, .cb-compare, .cb-gallery") && import("./figures.ts"),
    has(".cb-asked, .cb-score") && import("./questions/bind.ts"),
  ]).catch(() => [] as const);
  if (figures) figures.enableFigures();
  if (story) story.followStories(stage, pictures ? pictures.showStep : undefined);
  stage.refresh();
  reactive?.startReactive(article, {
    stage,
    memory,
    printing,
    liveUrl: printing ? undefined : where.liveUrl,
  });
  delete article.dataset.starting;
  paper?.printArticle(stage, article, sourceUrl());
  return stage;
}
