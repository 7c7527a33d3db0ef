// What the command line loads only when it draws: the graph library and the player are large.
export { layOut } from "./layout/index.js";
export { animationPage } from "./page.js";
export { stageFilm } from "./show.js";
