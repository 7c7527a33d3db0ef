// The page. The desk knows which text is open and keeps it; the workbench edits, runs and shows it.
import { Desk } from "./documents/desk.js";
import { byId, download } from "./dom.js";
import { JobWorker } from "./job-worker.js";
import { Notices } from "./views/notices.js";
import { Workbench } from "./workbench.js";

const notices = new Notices();
const desk: Desk = new Desk(notices, (sheet) => workbench.open(sheet));
const workbench = new Workbench({ onEdit: (text) => desk.edit(text), onAdjust: (settings) => desk.adjust(settings) });
const moduleWorker = new JobWorker();

byId("share").onclick = () => void desk.copyLink();
byId("download-source").onclick = () => download(desk.sheet.name, desk.sheet.text);
byId("download-module").onclick = () => {
  const { sheet } = desk;
  moduleWorker.start("emit", sheet, {
    onUpdate: (code) => download(`${sheet.name.replace(/\.[^.]*$/, "")}.js`, code),
    onEnd: (fault) => fault && notices.warn(fault.message),
  });
};

void desk.restore();
