import { mount } from "../parts/mount.tsx";
import { DevPage } from "./page.tsx";

mount(<DevPage />);
