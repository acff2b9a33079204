// Modules that build/site.mjs provides.

declare module "site:facts" {
    export const runtimeAddress: string;
    export const runtimeBytes: number;

    /** In the order of the menu. The contents of `files` are in Base64. */
    export const examples: { id: string; group: string; title: string; name: string; text: string; files: [string, string][] }[];
}
