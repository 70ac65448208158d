/** The one script of a SCORM package: an exported article whose memory is the learning platform's. */

import type { ReaderState } from "../../../schemas/state.ts";
import type { Marking } from "../../page/questions/bind.ts";
import { make } from "../../stage/make.ts";
import { isOpen, totalOf } from "../../stage/questions/question.ts";
import type { Traffic } from "../../stage/visual.ts";
import { say } from "../../stage/words.ts";
import { type Contents, type Course, contentsId, readData } from "../contents.ts";
import { startCopy } from "../copy.ts";
import { placeIn, returnTo } from "./place.ts";
import { connect, type Platform } from "./platform.ts";
import { addInteraction, describeTry, reportProgress } from "./report.ts";
import { pack, unpack } from "./suspend.ts";

/** No state can have this name. */
const reachedEnd = "$end";
const notice = make("p", { className: "cb-unsaved", role: "alert" });

async function runCourse(
  article: HTMLElement,
  contents: Contents,
  { questions, pass }: Course,
  platform: Platform,
): Promise<void> {
  const old = platform.version === "1.2";
  let place = platform.get(old ? "cmi.core.lesson_location" : "cmi.location") || "top";
  let { [reachedEnd]: ended = false, ...values } = unpack(platform.get("cmi.suspend_data"));
  let stored = JSON.stringify({
    entries: Object.fromEntries(Object.entries(values).map(([key, value]) => [key, { at: 1, value }])),
  });
  const marks = new Map<string, { credit?: number; open: boolean }>();
  let [started, seconds, timer] = [false, 0, 0];

  const save = (): void => {
    clearTimeout(timer);
    timer = 0;
    // Until the answers are back, a report would say that there are none.
    if (!started) return;
    const total = totalOf(
      questions.map(({ id, points }) => ({ points, ...marks.get(id) })),
      pass,
    );
    const isJudged = pass !== undefined && total.max > 0;
    const complete = isJudged ? total.passed !== null : ended === true && total.answered === total.questions;
    const { data, whole } = pack(
      { ...values, [reachedEnd]: ended },
      [reachedEnd, ...questions.map(({ id }) => id)],
      old ? 4096 : 64_000,
    );
    reportProgress(platform, { total, complete, seconds, place });
    platform.set({ "cmi.suspend_data": data });
    const problem = !platform.commit()
      ? say("The learning platform has not saved your latest work. Check your connection.")
      : whole
        ? ""
        : say("Some of your work is too large for the learning platform to keep.");
    if (notice.textContent !== problem) notice.textContent = problem;
  };
  // A commit may hold the page up until the platform's server has answered.
  const saveSoon = (): void => {
    timer ||= window.setTimeout(save, 1000);
  };
  const storage = {
    getItem: () => stored,
    setItem(_: string, json: string): void {
      stored = json;
      values = Object.fromEntries(
        Object.entries((JSON.parse(json) as ReaderState).entries).map(([key, { value }]) => [key, value]),
      );
      saveSoon();
    },
  };

  addEventListener("cuebook:marked", (event) => {
    const { asked, standing, fresh } = (event as CustomEvent<Marking>).detail;
    const question = questions.find(({ id }) => id === (event.target as Element).id);
    if (!question) return;
    marks.set(question.id, { credit: standing?.credit, open: isOpen(asked, standing) });
    if (!standing || !fresh) return;
    addInteraction(platform, describeTry(platform, question, standing));
    save();
  });
  addEventListener("cuebook:message", (event) => {
    const { message } = (event as CustomEvent<Traffic>).detail;
    const { success, score, response } = Object(message.type === "statement" && message.result);
    const visual = event.target as Element;
    // A pack that is given its state back may say again what it said before.
    if ((success === undefined && !score) || !visual.contains(document.activeElement)) return;
    const said = String(response ?? score?.raw ?? score?.scaled ?? success);
    addInteraction(platform, {
      id: visual.id,
      type: "other",
      description: "Reported by a pack",
      response: said,
      right: typeof success === "boolean" ? success : undefined,
    });
    saveSoon();
  });

  platform.set({ [old ? "cmi.core.exit" : "cmi.exit"]: "suspend" });
  const starting = startCopy(article, contents, { name: "course", storage });
  // After the memory's own listeners, which hand over what has not been saved.
  document.addEventListener("visibilitychange", () => document.hidden && save());
  addEventListener("pagehide", () => {
    save();
    platform.finish();
  });
  await starting;
  started = true;
  await document.fonts.ready;
  returnTo(article, place);

  const look = (): void => {
    place = placeIn(article);
    ended ||= innerHeight > 0 && article.getBoundingClientRect().bottom < innerHeight + 100;
    saveSoon();
  };
  for (const type of ["scroll", "resize"]) addEventListener(type, look, { passive: true });
  setInterval(() => !document.hidden && ++seconds % 30 === 0 && saveSoon(), 1000);
  look();
  save();
}

const article = document.querySelector<HTMLElement>("article[data-slug]");
const contents = readData<Contents>(contentsId);
if (article && contents?.scorm) {
  // Resetting would give tries back, and a link cannot lead into a course.
  article.querySelector(".cb-state-tools")?.remove();
  history.replaceState(null, "", location.pathname + location.search);
  history.scrollRestoration = "manual";
  document.body.append(notice);
  const platform = connect(contents.scorm.version);
  if (platform) runCourse(article, contents, contents.scorm, platform);
  else {
    notice.textContent = say("No learning platform was found, so your work here is not saved.");
    startCopy(article, contents, {});
  }
}
