import { render } from "preact";
import { App } from "./parts/app.tsx";
import { keepOffline } from "./state/offline.ts";

render(<App />, document.getElementById("app") as HTMLElement);
keepOffline(document.getElementById("offline") as HTMLElement);
