import type { ComponentType } from "react";
import { choices } from "./choices.tsx";
import { DragNumber } from "./drag-number.tsx";
import { fields } from "./fields.tsx";
import type { ViewProps } from "./scope.ts";
import { typedFields } from "./typed-fields.tsx";

export type Views = Record<string, ComponentType<ViewProps>>;

/** A view is a component that is a pure picture of its attributes. A reader gets them through `page/reactive/parts.ts`. */
export const controls: Views = { ...fields, ...typedFields, ...choices, DragNumber };
