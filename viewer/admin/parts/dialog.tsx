import { type ReactNode, useEffect, useRef, useState } from "react";
import { Form } from "./form.tsx";

interface DialogProps {
  title: string;
  wide?: boolean;
  onClose(): void;
  children: ReactNode;
}

export function Dialog({ title, wide, onClose, children }: DialogProps): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    element.current?.showModal();
    return () => {
      if (document.activeElement === document.body) opener?.focus();
    };
  }, []);
  return (
    <dialog
      ref={element}
      className={wide ? "cb-dialog cb-wide" : "cb-dialog"}
      aria-label={title}
      onClose={(event) => event.target === element.current && onClose()}
    >
      <h2>{title}</h2>
      {children}
      <button type="button" className="cb-close" aria-label="Close" onClick={onClose}>
        ×
      </button>
    </dialog>
  );
}

interface OpenerProps extends Pick<DialogProps, "wide"> {
  label: string;
  title?: string;
  className?: string;
  id?: string;
  children(close: () => void): ReactNode;
}

/** A button and the dialog that it opens. */
export function DialogButton({
  label,
  title = label,
  className,
  id,
  wide,
  children,
}: OpenerProps): ReactNode {
  const [open, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <button type="button" id={id} className={className} onClick={() => setOpen(true)}>
        {label}
      </button>
      {open && (
        <Dialog title={title} wide={wide} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}

/** For what cannot be undone. */
export function ConfirmButton({
  label,
  title,
  onConfirm,
  children,
}: {
  label: string;
  title: string;
  onConfirm(): Promise<unknown>;
  children: ReactNode;
}): ReactNode {
  return (
    <DialogButton label={label} title={title} className="cb-danger">
      {(close) => (
        <Form submit={label} danger onSubmit={() => onConfirm().then(close)}>
          <p>{children}</p>
        </Form>
      )}
    </DialogButton>
  );
}
