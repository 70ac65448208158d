import { Audio, Image, Json, Metric, Progress, Status, Video } from "./display.tsx";
import { Download, FileInput } from "./files.tsx";
import { Table } from "./table.tsx";
import type { Views } from "./views.ts";

/** The views that show a value, or take a file. */
export const displays: Views = {
  Audio,
  Download,
  FileInput,
  Image,
  Json,
  Metric,
  Progress,
  Status,
  Table,
  Video,
};
