import { Router } from "wouter";
import { App } from "./app.tsx";
import { mount } from "./parts/mount.tsx";

// A file dropped beside its target would replace the dashboard.
for (const type of ["dragover", "drop"] as const)
  addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());

mount(
  <Router base="/admin">
    <App />
  </Router>,
);
