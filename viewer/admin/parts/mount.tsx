import { QueryClientProvider } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { createRoot } from "react-dom/client";
import { config } from "zod";
import { enableThemeSwitch } from "../../page/theme.ts";
import { queries } from "./api.ts";

/** Starts the dashboard, or the page of `cuebook dev`. */
export function mount(app: ReactNode): void {
  // zod would otherwise try `new Function`, which the page's policy reports as a violation.
  config({ jitless: true });
  enableThemeSwitch();
  createRoot(document.getElementById("dashboard") ?? document.body).render(
    <QueryClientProvider client={queries}>{app}</QueryClientProvider>,
  );
}
