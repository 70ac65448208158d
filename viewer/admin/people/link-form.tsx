import type { ReactNode } from "react";
import { useState } from "react";
import type { Link } from "../../../schemas/accounts.ts";
import { api } from "../parts/api.ts";
import { Copyable } from "../parts/copyable.tsx";
import { Form } from "../parts/form.tsx";
import { When } from "../parts/page.tsx";

export function LinkForm({
  path,
  toBody,
  children,
}: {
  path: string;
  toBody?(data: FormData): unknown;
  children: ReactNode;
}): ReactNode {
  const [link, setLink] = useState<Link>();
  if (!link) {
    return (
      <Form
        submit="Create link"
        onSubmit={async (_, data) => setLink(await api("POST", path, toBody?.(data)))}
      >
        {children}
      </Form>
    );
  }
  return (
    <>
      <p>
        {link.mailed ? `It is being mailed to ${link.email}.` : "Pass this on yourself."} It works{" "}
        {link.kind === "group" ? "for any number of people" : "once"}, until <When at={link.expiresAt} />, and
        is not shown again.
      </p>
      <Copyable label="the link" text={link.url ?? ""} />
    </>
  );
}
