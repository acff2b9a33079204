// The visitor's own scripts, in the browser's storage. An example or a shared script becomes a new one when it is first changed,
// so opening something never overwrites anything.
import type { Files, Script } from "../engine/protocol";
import { packFiles, sizeOf, unpack } from "./packing";

export interface Draft {
    id: string;
    name: string;
    /** When it was last changed, in milliseconds since 1970. */
    changed: number;
}

/** Storage holds about 5 MB for the whole site. */
const mostFileBytes = 1_000_000;

// Several playgrounds may share a host, and with it the storage.
const site = `reldsl:${new URL(".", location.href).pathname}`;
const scriptKey = (id: string) => `${site}:script:${id}`;
const filesKey = (id: string) => `${site}:files:${id}`;
const tabKey = `${site}:open`;

// A browser may refuse all storage, or have no room left.
function attempt<T>(use: () => T): T | undefined {
    try {
        return use();
    } catch {
        return undefined;
    }
}

function stored(key: string): unknown {
    return JSON.parse(localStorage.getItem(key) ?? "null");
}

export class Drafts {
    private lastFiles: { id: string; files: Files } | undefined;

    /** The latest first. */
    list(): Draft[] {
        const keys = attempt(() => Object.keys(localStorage)) ?? [];
        return keys
            .filter((key) => key.startsWith(scriptKey("")))
            .flatMap((key) => attempt(() => {
                const { name, changed } = stored(key) as Draft;
                return { id: key.slice(scriptKey("").length), name, changed };
            }) ?? [])
            .sort((a, b) => b.changed - a.changed);
    }

    /** The one that this tab had open, else the latest. */
    usual(): string | undefined {
        const ids = this.list().map((draft) => draft.id);
        const own = attempt(() => sessionStorage.getItem(tabKey));
        return ids.find((id) => id === own) ?? ids[0];
    }

    open(id: string): Script | undefined {
        attempt(() => { sessionStorage.setItem(tabKey, id); });
        return attempt(() => unpack({ ...(stored(scriptKey(id)) as object), files: stored(filesKey(id)) ?? [] }));
    }

    /** Returns what could not be kept, if anything. */
    save(id: string, { name, text, files }: Script): "script" | "files" | undefined {
        try {
            localStorage.setItem(scriptKey(id), JSON.stringify({ name, text, changed: Date.now() }));
            sessionStorage.setItem(tabKey, id);
        } catch {
            return "script";
        }
        if (this.lastFiles?.id === id && this.lastFiles.files === files) return undefined;
        this.lastFiles = { id, files };
        return this.saveFiles(id, files) ? undefined : "files";
    }

    delete(id: string): void {
        attempt(() => {
            localStorage.removeItem(scriptKey(id));
            localStorage.removeItem(filesKey(id));
        });
    }

    // Earlier files go in any case: after a reload, old data must not stand in for new.
    private saveFiles(id: string, files: Files): boolean {
        localStorage.removeItem(filesKey(id));
        if (sizeOf(files) > mostFileBytes) return false;
        return attempt(() => {
            localStorage.setItem(filesKey(id), JSON.stringify(packFiles(files)));
            return true;
        }) ?? false;
    }
}
