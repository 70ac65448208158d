/** Gives each widget its ID. A pure function of the widgets now, the widgets before, and the IDs ever used. */

/** What a widget can be recognised by when its source comes again without IDs. */
export interface Likeness {
  /** Only widgets of one kind, such as visuals of one pack, are ever taken for each other. */
  kind: string;
  attributes: string;
  before: string;
  after: string;
}

export interface Known extends Likeness {
  id: string;
}

export interface History {
  /** The newest revision's widgets, then any others of the live one. */
  previous: Known[];
  used: string[];
}

type Trait = Exclude<keyof Likeness, "kind">;

/** From the surest likeness to the weakest. Widgets that are equally alike pair up in order. */
const tiers: Trait[][] = [
  ["attributes", "before", "after"],
  ["attributes", "before"],
  ["attributes", "after"],
  ["attributes"],
  ["before", "after"],
  ["before"],
  ["after"],
  [],
];

const keyOf = (widget: Likeness, traits: Trait[]): string =>
  JSON.stringify([widget.kind, ...traits.map((trait) => widget[trait])]);

function group<Item>(items: Item[], key: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.get(key(item))?.push(item) ?? groups.set(key(item), [item]);
  return groups;
}

export function assignWidgetIds(
  widgets: (Likeness & { id?: string })[],
  { previous, used }: History,
): string[] {
  const slots = widgets.map((widget) => ({ widget, id: undefined as string | undefined }));
  const known = new Map(previous.map((widget) => [widget.id, widget]));

  // A written ID is kept. Of two copies, the one most like its last holder is the original.
  for (const [id, copies] of group(slots, ({ widget }) => widget.id ?? "")) {
    const holder = known.get(id);
    const alike =
      holder &&
      tiers
        .map((traits) => copies.find(({ widget }) => keyOf(widget, traits) === keyOf(holder, traits)))
        .find(Boolean);
    const original = alike ?? copies[0];
    if (id && original) original.id = id;
  }

  const taken = new Set(slots.map(({ id }) => id));
  for (const traits of tiers) {
    const free = group(previous.filter(({ id }) => !taken.has(id)).reverse(), (widget) =>
      keyOf(widget, traits),
    );
    for (const slot of slots.filter(({ id, widget }) => !id && !widget.id)) {
      slot.id = free.get(keyOf(slot.widget, traits))?.pop()?.id;
      taken.add(slot.id);
    }
  }

  const spent = new Set([...used, ...known.keys(), ...taken]);
  let number = 0;
  return slots.map(({ id }) => {
    if (id) return id;
    while (spent.has(`ww_${number.toString(36)}`)) number++;
    return `ww_${(number++).toString(36)}`;
  });
}
