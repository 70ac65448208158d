import type { ComponentType } from "react";
import { MultiSelect, Radio, Select } from "./choices.tsx";
import { DragNumber } from "./drag-number.tsx";
import {
  Checkbox,
  ColorInput,
  DateInput,
  NumberInput,
  Slider,
  TextArea,
  TextInput,
  Toggle,
} from "./fields.tsx";
import type { ViewProps } from "./scope.ts";

export type Views = Record<string, ComponentType<ViewProps>>;

/** A view is a component that is a pure picture of its attributes. These are on most pages that have state. */
export const controls: Views = {
  Checkbox,
  ColorInput,
  DateInput,
  DragNumber,
  MultiSelect,
  NumberInput,
  Radio,
  Select,
  Slider,
  TextArea,
  TextInput,
  Toggle,
};
