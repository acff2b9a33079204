// Joins the parts of the page around the one script that is open.
import { Checker } from "./checker";
import { byId, download } from "./dom";
import { Editor } from "./editor/editor";
import type { Script } from "./engine/protocol";
import { fetchRuntime } from "./engine/runtime";
import { Follower } from "./follower";
import { ConstantsPanel } from "./panels/constants";
import { FilePanel } from "./panels/files";
import { notify } from "./panels/notice";
import { ReportPanel } from "./panels/report";
import { linkTo } from "./scripts/link";
import { Shelf } from "./scripts/shelf";

let script: Script = { name: "script.rel", text: "", files: new Map() };

const runtime = fetchRuntime((fraction) => { follower.showLoading(fraction); });
const report = new ReportPanel();
const follower: Follower = new Follower(runtime, report, (ran, problems) => { checker.addFromRun(ran, problems); });
const checker: Checker = new Checker(runtime, {
    onCheck: (check) => { constants.show(check.constants, check.problems.some(({ severity }) => severity === "error")); },
    onProblems: (problems) => { editor.showProblems(problems); },
});
const editor = new Editor((method, offset) => checker.ask(method, offset), ({ text, changes, isTyped }) => {
    constants.follow(changes, isTyped);
    change({ ...script, text }, isTyped);
});
const constants = new ConstantsPanel(editor);
const shelf = new Shelf(open);
const files = new FilePanel({
    script: () => script,
    setFiles(added) {
        files.show(added);
        change({ ...script, files: added }, false);
    },
    open: (opened) => { shelf.adopt(opened); },
});

// The editor evens out line ends, and places in the script are counted in its text.
function open(opened: Script): void {
    editor.open(opened.text);
    script = { ...opened, text: editor.text };
    constants.show([]);
    files.show(script.files);
    follower.open(script);
    checker.follow(script);
}

function change(changed: Script, isTyped: boolean): void {
    script = changed;
    follower.follow(script, { isTyped });
    checker.follow(script);
    shelf.keep(script);
}

async function share(): Promise<void> {
    const link = await linkTo(script);
    if (!link) {
        notify("This script is too long for a link. Save it, and send the file.", { isError: true });
        return;
    }
    let outcome = "Link copied.";
    try {
        await navigator.clipboard.writeText(link.address);
    } catch {
        outcome = "Copy this link.";
    }
    const holds = link.lacksFiles ? "the script, but its files are too large: send them too" : "the script as it is now";
    notify(`${outcome} It holds ${holds}.`, { link: link.address });
}

byId("share", HTMLButtonElement).addEventListener("click", () => void share());
byId("save", HTMLButtonElement).addEventListener("click", () => { download(script.name, script.text, "application/octet-stream"); });
addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) follower.rerun();
});
void report.loaded.then((frame) => { files.acceptDropsOn(frame); });
void shelf.followAddress();
