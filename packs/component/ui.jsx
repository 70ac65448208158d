// biome-ignore-all lint/suspicious/noArrayIndexKey: a slider's thumb is known by its place.
// biome-ignore-all lint/correctness/noComponentHookFactories: each factory is called once, at the top.
/** What a lone component gets for `@/components/ui/*` and `@/lib/utils`: shadcn/ui's names, over native controls. */
import { Children, cloneElement, createContext, isValidElement, useContext, useId, useState } from "react";
import { twMerge } from "tailwind-merge";

const flat = (one) =>
  one && typeof one === "object" && !Array.isArray(one) ? Object.keys(one).filter((key) => one[key]) : one;
export const cn = (...names) => twMerge(names.flat(3).map(flat));

const styled =
  (Tag, base, variants = {}) =>
  ({ className, variant = "default", size, asChild, ...rest }) => {
    const all = cn(base, variants[variant], variants[`size-${size}`], className);
    if (!asChild) return <Tag className={all} {...rest} />;
    return cloneElement(rest.children, { className: cn(all, rest.children.props.className) });
  };

function useValue(given, first, tell) {
  const [own, setOwn] = useState(first);
  const set = (next) => {
    setOwn(next);
    tell?.(next);
  };
  return [given ?? own, set];
}

const tones = {
  default: "bg-slate-900 text-white",
  secondary: "bg-slate-100 text-slate-900",
  destructive: "bg-red-600 text-white",
  outline: "border bg-white text-slate-900",
};
const field = "w-full rounded-md border bg-white px-3 py-2 text-sm disabled:opacity-50";
const [title, aside] = ["font-semibold leading-tight", "text-sm text-slate-500"];

export const Button = styled(
  "button",
  "inline-flex h-10 items-center justify-center gap-2 whitespace-nowrap rounded-md px-4 text-sm font-medium hover:opacity-90 disabled:opacity-50",
  {
    ...tones,
    ghost: "hover:bg-slate-100",
    link: "underline",
    "size-sm": "h-9 px-3",
    "size-lg": "h-11 px-8",
    "size-icon": "w-10 px-0",
  },
);
export const Badge = styled(
  "span",
  "inline-flex items-center rounded-full px-2.5 py-0.5 text-xs font-semibold",
  tones,
);
export const Card = styled("div", "rounded-lg border bg-white text-slate-900 shadow-sm");
export const CardHeader = styled("div", "flex flex-col gap-1.5 p-6");
export const CardTitle = styled("h3", `text-2xl ${title}`);
export const CardDescription = styled("p", aside);
export const CardContent = styled("div", "p-6 pt-0");
export const CardFooter = styled("div", "flex items-center p-6 pt-0");
export const Alert = styled("div", "relative w-full rounded-lg border p-4 [&>svg]:absolute [&>svg~*]:pl-7", {
  destructive: "border-red-400 text-red-700",
});
export const AlertTitle = styled("h5", `mb-1 ${title}`);
export const AlertDescription = styled("div", "text-sm");
export const Input = styled("input", field);
export const Textarea = styled("textarea", `min-h-20 ${field}`);
export const Label = styled("label", "text-sm font-medium");
export const ScrollArea = styled("div", "overflow-auto");
export const Skeleton = styled("div", "animate-pulse rounded-md bg-slate-100");
export const Avatar = styled("span", "relative flex h-10 w-10 shrink-0 overflow-hidden rounded-full");
export const AvatarImage = styled("img", "absolute h-full w-full");
export const AvatarFallback = styled("span", "grid h-full w-full place-content-center bg-slate-100");
export const Table = styled("table", "w-full caption-bottom text-sm");
export const TableCaption = styled("caption", `mt-4 ${aside}`);
export const TableHeader = styled("thead");
export const TableBody = styled("tbody");
export const TableFooter = styled("tfoot", "font-medium");
export const TableRow = styled("tr", "border-b");
export const TableHead = styled("th", "h-12 px-4 text-left font-medium text-slate-500");
export const TableCell = styled("td", "p-4");

export const Separator = ({ className, orientation }) => (
  <div
    className={cn(
      "shrink-0 bg-slate-200",
      orientation === "vertical" ? "h-full w-px" : "h-px w-full",
      className,
    )}
  />
);
export const Progress = ({ className, value, max = 100 }) => (
  <progress className={cn("h-4 w-full accent-slate-900", className)} value={value} max={max} />
);

export function Slider({ className, value, defaultValue = [0], onValueChange, onValueCommit, ...rest }) {
  const [values, set] = useValue(value, defaultValue, onValueChange);
  return [values]
    .flat()
    .map((one, place, all) => (
      <input
        key={place}
        type="range"
        {...rest}
        className={cn("w-full accent-slate-900", className)}
        value={one}
        onChange={({ target }) => set(all.with(place, target.valueAsNumber))}
        onPointerUp={() => onValueCommit?.(all)}
      />
    ));
}

export function Checkbox({ className, checked, defaultChecked = false, onCheckedChange, ...rest }) {
  const [on, set] = useValue(checked, defaultChecked, onCheckedChange);
  return (
    <input
      type="checkbox"
      {...rest}
      className={cn("h-4 w-4 accent-slate-900", className)}
      checked={on}
      onChange={() => set(!on)}
    />
  );
}
export const Switch = ({ className, ...rest }) => (
  <Checkbox
    role="switch"
    {...rest}
    className={cn(
      "h-6 w-11 shrink-0 appearance-none rounded-full bg-slate-300 p-0.5 before:block before:h-5 before:w-5 before:rounded-full before:bg-white checked:bg-slate-900 checked:before:ml-5",
      className,
    )}
  />
);

/** The chosen value of the nearest tabs or radio group, its setter, and a name. */
const Choice = createContext([]);
const chooser = (base) =>
  function Chooser({ className, value, defaultValue, onValueChange, ...rest }) {
    const choice = [...useValue(value, defaultValue, onValueChange), useId()];
    return (
      <Choice.Provider value={choice}>
        <div className={cn(base, className)} {...rest} />
      </Choice.Provider>
    );
  };
export const RadioGroup = chooser("grid gap-2");
export function RadioGroupItem({ value, ...rest }) {
  const [chosen, set, name] = useContext(Choice);
  return (
    <input
      type="radio"
      {...rest}
      name={name}
      value={value}
      checked={chosen === value}
      onChange={() => set(value)}
    />
  );
}
export const Tabs = chooser();
export const TabsList = styled("div", "inline-flex items-center rounded-md bg-slate-100 p-1");
export function TabsTrigger({ className, value, ...rest }) {
  const [chosen, set] = useContext(Choice);
  return (
    <button
      type="button"
      {...rest}
      value={value}
      aria-pressed={chosen === value}
      data-state={chosen === value ? "active" : "inactive"}
      onClick={() => set(value)}
      className={cn(
        "inline-flex items-center justify-center rounded px-3 py-1.5 text-sm font-medium aria-pressed:bg-white aria-pressed:shadow-sm",
        className,
      )}
    />
  );
}
export const TabsContent = ({ className, value, ...rest }) =>
  useContext(Choice)[0] === value && <div className={cn("mt-2", className)} {...rest} />;

/** The parts of a select only describe it. */
const part = () => () => null;
export const [SelectTrigger, SelectValue, SelectContent, SelectGroup, SelectLabel, SelectItem] = Array.from(
  { length: 6 },
  part,
);
const inside = (children) =>
  Children.toArray(children).flatMap((child) =>
    isValidElement(child) ? [child, ...inside(child.props.children)] : [child],
  );
export function Select({ value, defaultValue = "", onValueChange, disabled, children }) {
  const [chosen, set] = useValue(value, defaultValue, onValueChange);
  const all = (kind) =>
    inside(children)
      .filter(({ type }) => type === kind)
      .map(({ props }) => props);
  const [{ className, id } = {}] = all(SelectTrigger);
  return (
    <select
      id={id}
      className={cn(field, className)}
      disabled={disabled}
      value={chosen}
      onChange={({ target }) => set(target.value)}
    >
      {chosen === "" && <option value="">{all(SelectValue)[0]?.placeholder}</option>}
      {all(SelectItem).map((item) => (
        <option key={item.value} value={item.value}>
          {inside(item.children)
            .filter((one) => !isValidElement(one))
            .join("")}
        </option>
      ))}
    </select>
  );
}

export const Accordion = ({ className, children }) => <div className={className}>{children}</div>;
export const AccordionItem = styled("details", "border-b");
export const AccordionTrigger = styled("summary", "cursor-pointer py-4 font-medium");
export const AccordionContent = styled("div", "pb-4 text-sm");

export const TooltipProvider = ({ children }) => children;
export const Tooltip = ({ children }) => <span className="group/tip relative inline-flex">{children}</span>;
export const TooltipTrigger = styled("button");
export const TooltipContent = styled(
  "span",
  "absolute top-full z-50 hidden w-max max-w-xs rounded-md border bg-white px-3 py-1.5 text-sm shadow-md group-focus-within/tip:block group-hover/tip:block",
);

const Opening = createContext([]);
export const Dialog = ({ open, defaultOpen = false, onOpenChange, children }) => (
  <Opening.Provider value={useValue(open, defaultOpen, onOpenChange)}>{children}</Opening.Provider>
);
const opener = (open, Kind, variant) =>
  function Opener({ asChild, ...rest }) {
    const [, set] = useContext(Opening);
    const element = asChild ? rest.children : <Kind variant={variant} {...rest} />;
    const onClick = (event) => {
      element.props.onClick?.(event);
      set(open);
    };
    return cloneElement(element, { onClick });
  };
export const DialogTrigger = opener(true, "button");
export const DialogClose = opener(false, "button");
export function DialogContent({ className, children }) {
  const [open, set] = useContext(Opening);
  return (
    open && (
      <dialog
        ref={(element) => void (element && !element.open && element.showModal())}
        onClose={() => set(false)}
        className={cn("grid w-full max-w-lg gap-4 rounded-lg p-6 backdrop:bg-black/60", className)}
      >
        {children}
        <DialogClose className="absolute right-4 top-2 text-xl" aria-label="Close">
          ×
        </DialogClose>
      </dialog>
    )
  );
}
export const DialogHeader = styled("div", "grid gap-1.5");
export const DialogFooter = styled("div", "flex justify-end gap-2");
export const DialogTitle = styled("h2", `text-lg ${title}`);
export const DialogDescription = styled("div", aside);
export const AlertDialogAction = opener(false, Button);
export const AlertDialogCancel = opener(false, Button, "outline");
export {
  Dialog as AlertDialog,
  DialogContent as AlertDialogContent,
  DialogDescription as AlertDialogDescription,
  DialogFooter as AlertDialogFooter,
  DialogHeader as AlertDialogHeader,
  DialogTitle as AlertDialogTitle,
  DialogTrigger as AlertDialogTrigger,
};
