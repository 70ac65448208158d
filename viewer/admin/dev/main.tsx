import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { config } from "zod";
import { enableThemeSwitch } from "../../page/theme.ts";
import { queries } from "../parts/api.ts";
import { DevPage } from "./page.tsx";

// zod would otherwise try `new Function`, which the page's policy reports as a violation.
config({ jitless: true });
enableThemeSwitch();

createRoot(document.getElementById("dashboard") ?? document.body).render(
  <QueryClientProvider client={queries}>
    <DevPage />
  </QueryClientProvider>,
);
