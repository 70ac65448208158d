import { type UseMutationResult, useMutation } from "@tanstack/react-query";
import { type ComponentProps, type ReactNode, useId } from "react";
import { say } from "../../stage/words.ts";
import { queries } from "./api.ts";
import { Problem } from "./diagnostics.tsx";

/** A write. When it is done, whatever is on screen is fetched again. */
export function useAction<Input = void, Result = unknown>(
  act: (input: Input) => Promise<Result>,
): UseMutationResult<Result, Error, Input> {
  return useMutation({ mutationFn: act, onSuccess: () => queries.invalidateQueries() });
}

interface FormProps {
  submit: string;
  danger?: boolean;
  onSubmit(fields: Record<string, string>, data: FormData): Promise<unknown>;
  /** Shown once it has gone through. */
  done?: string;
  children?: ReactNode;
}

export function Form({ submit, danger, onSubmit, done, children }: FormProps): ReactNode {
  const action = useAction((data: FormData) =>
    onSubmit(Object.fromEntries(data) as Record<string, string>, data),
  );
  return (
    <form
      className="cb-form"
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        if (!action.isPending) action.mutate(new FormData(event.currentTarget));
      }}
    >
      {children}
      <Problem error={action.error} />
      <div className="cb-row">
        <button type="submit" className={danger ? "cb-danger" : "cb-primary"} aria-busy={action.isPending}>
          {submit}
        </button>
        <span role="status">{action.isSuccess && done}</span>
      </div>
    </form>
  );
}

export function Field({
  label,
  hint,
  ...input
}: { label: string; hint?: string } & ComponentProps<"input">): ReactNode {
  const id = useId();
  return (
    <div className="cb-field">
      <label htmlFor={id}>{label}</label>
      <input id={id} required aria-describedby={hint && `${id}-hint`} {...input} />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function NewPassword({ label = say("Password") }: { label?: string }): ReactNode {
  return (
    <Field
      label={label}
      name="password"
      type="password"
      autoComplete="new-password"
      minLength={10}
      maxLength={128}
      hint={say("At least 10 characters.")}
    />
  );
}

export function Check({ children, ...input }: ComponentProps<"input">): ReactNode {
  return (
    <label className="cb-check">
      <input type="checkbox" {...input} /> <span>{children}</span>
    </label>
  );
}

export function Search({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange(text: string): void;
}): ReactNode {
  return (
    <input
      className="cb-search"
      type="search"
      aria-label={label}
      placeholder={label}
      maxLength={64}
      value={value}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}
