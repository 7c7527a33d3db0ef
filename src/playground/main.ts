// The page. The desk knows which text is open and keeps it; the workbench edits, runs and shows it.
import { Desk } from "./documents/desk.js";
import { Intake } from "./documents/intake.js";
import { Outlet } from "./documents/outlet.js";
import { Notices } from "./views/notices.js";
import { Workbench } from "./workbench.js";

const notices = new Notices();
const desk: Desk = new Desk(notices, {
  onOpen(sheet) {
    outlet.forget();
    workbench.open(sheet);
  },
  onFiles: (files) => workbench.supply(files),
});
const intake = new Intake(desk, notices);
const outlet = new Outlet(desk, notices);
const workbench = new Workbench({
  onEdit(text) {
    outlet.forget();
    desk.edit({ text });
  },
  onAdjust: (settings) => desk.adjust(settings),
  onOtherText: (language, text) => intake.openText(language, text),
  onChoose: (path) => intake.choose(path),
  onRemove: (file) => desk.edit({ files: desk.sheet.files.filter((other) => other !== file) }),
});

void desk.restore();
