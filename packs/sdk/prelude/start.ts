import type { Act } from "../../../schemas/messages.ts";
import { addedFolder, inlinedFrom } from "../../../schemas/prelude.ts";
import { watchGl } from "./blank.ts";
import { followHeight } from "./height.ts";
import { hearHost, isFramed, tellHost } from "./host.ts";
import type { drive } from "./late/drive.ts";
import { mendMarkup } from "./markup.ts";
import type { Addresses } from "./network.ts";
import { readNow } from "./network.ts";
import { keepForPrint, readyForPaper } from "./printing.ts";
import { reportProblems } from "./problems.ts";
import { onEachDocument } from "./rewriting.ts";
import { keepArticleStill } from "./scrolling.ts";
import { supplyIndexedDb, supplyStorage } from "./storage.ts";
import { askForWidth } from "./width.ts";

/** What the prelude does in every page of a pack, whether a server or an export supplies its files. */
export function startPage(addresses: Addresses, packUrl: string, onClick: (event: MouseEvent) => void): void {
  // No CSP stops WebRTC, and only Chromium heeds the header that does. This stops all but code that means to get round it.
  for (const name of ["RTCPeerConnection", "webkitRTCPeerConnection", "mozRTCPeerConnection"])
    Reflect.deleteProperty(window, name);
  supplyStorage();
  supplyIndexedDb(packUrl);
  watchGl();
  keepForPrint();
  const onViolation = mendMarkup(addresses);
  if (isFramed) keepArticleStill();

  // By then each script has been fetched, and none that is deferred has run.
  document.addEventListener(
    "readystatechange",
    () => {
      for (const script of document.querySelectorAll<HTMLScriptElement>(`script[${inlinedFrom}]`))
        script.src = script.getAttribute(inlinedFrom) ?? "";
    },
    { once: true },
  );

  const [afterPaint, takeKeyboard] = [requestAnimationFrame.bind(window), focus.bind(window)];
  let driver: { drive: typeof drive } | undefined;
  let acting = Promise.resolve();
  onEachDocument(() => {
    tellHost({ type: "cuebook:hello" });
    reportProblems(addresses, packUrl);
    askForWidth();
    addEventListener("securitypolicyviolation", onViolation, true);
    addEventListener("click", onClick, true);
    // A browser gives it only by way of `mousedown`, which games cancel so that dragging selects nothing.
    addEventListener(
      "pointerdown",
      ({ isTrusted }) => isTrusted && !document.hasFocus() && takeKeyboard(),
      true,
    );
    hearHost({
      "cuebook:measure": followHeight,
      "cuebook:act"(act: Act) {
        // In an export the script ends in a comment.
        driver ??= Function(`${readNow(`${packUrl + addedFolder}drive.js`)}\n;return late`)();
        acting = acting.then(() =>
          driver?.drive(act, (message) => tellHost({ type: "cuebook:problem", message })),
        );
      },
      async "cuebook:settle"() {
        await acting;
        // What a click has set going gets a moment to arrive.
        if (driver) await new Promise((resolve) => setTimeout(resolve, 500));
        readyForPaper();
        const settled = (): void => tellHost({ type: "cuebook:settled" });
        afterPaint(() => afterPaint(settled));
        // A page in a background tab is never painted.
        setTimeout(settled, 1000);
      },
    });
  });
  // The page's own code finds its document as it wrote it.
  document.currentScript?.remove();
}
