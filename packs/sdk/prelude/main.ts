/**
 * The prelude runs before a pack's own code and makes up for what the sandbox takes away. It confines
 * nothing: a pack that undoes all of it is still held by the frame and the headers.
 */

import type { PreludeOptions } from "../../../schemas/prelude.ts";
import { linkedPath } from "../../../schemas/prelude.ts";
import { mendLibraryTags } from "./libraries.ts";
import { mendNavigation } from "./navigation.ts";
import { mendRequests } from "./network.ts";
import { startPage } from "./start.ts";
import { supplyWorkers } from "./workers.ts";

declare const PRELUDE_OPTIONS: PreludeOptions;

const { origin } = new URL(location.href);
const addresses = mendRequests(PRELUDE_OPTIONS, origin, () => document.baseURI, linkedPath);
supplyWorkers(addresses, PRELUDE_OPTIONS, origin);
if (PRELUDE_OPTIONS.addresses) mendLibraryTags(addresses);
startPage(addresses, origin + PRELUDE_OPTIONS.prefix, mendNavigation(addresses));
