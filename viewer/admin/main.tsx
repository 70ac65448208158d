import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { Router } from "wouter";
import { config } from "zod";
import { enableThemeSwitch } from "../page/theme.ts";
import { App } from "./app.tsx";
import { queries } from "./parts/api.ts";

// zod would otherwise try `new Function`, which the page's policy reports as a violation.
config({ jitless: true });
enableThemeSwitch();
// A file dropped beside its target would replace the dashboard.
for (const type of ["dragover", "drop"] as const)
  addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());

createRoot(document.getElementById("dashboard") ?? document.body).render(
  <QueryClientProvider client={queries}>
    <Router base="/admin">
      <App />
    </Router>
  </QueryClientProvider>,
);
