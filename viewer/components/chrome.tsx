/** The parts of the top bar that reader pages and the dashboard share. */

import type { ReactNode } from "react";
import { say } from "../stage/words.ts";

export function Brand({
  name = "Cuebook",
  logo,
  home = "/",
}: {
  home?: string;
  name?: string;
  logo?: string | null;
}): ReactNode {
  return (
    <a className="cb-brand" href={home}>
      {logo ? (
        <img src={logo} alt="" />
      ) : (
        name === "Cuebook" && (
          <svg width="20" height="20" viewBox="0 0 20 20" aria-hidden="true">
            <path
              fill="currentColor"
              fillRule="evenodd"
              d="M5 1h10a2 2 0 0 1 2 2v16l-7-3.5L3 19V3a2 2 0 0 1 2-2Zm3 4v7l5.5-3.5Z"
            />
          </svg>
        )
      )}
      <bdi>{name}</bdi>
    </a>
  );
}

export function ThemeSwitch(): ReactNode {
  return (
    <button type="button" className="cb-theme" aria-label={say("Switch theme")} title={say("Switch theme")}>
      <svg width="18" height="18" viewBox="0 0 18 18" aria-hidden="true">
        <circle cx="9" cy="9" r="7.25" fill="none" stroke="currentColor" strokeWidth="1.5" />
        <path d="M9 2a7 7 0 0 1 0 14Z" fill="currentColor" />
      </svg>
    </button>
  );
}
